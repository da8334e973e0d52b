// FreeRTOS, as coroutines in one thread.

#include <algorithm>
#include <deque>
#include <utility>

#include <ucontext.h>

#include "chip.hpp"

using namespace lcdsim::ports;

unsigned lcdsim_esp_tick_hertz = 100;

struct lcdsim_task {
  UBaseType_t priority = 1;
  std::function<void()> body;
  std::unique_ptr<char[]> stack;
  ucontext_t context{};
  const std::function<bool()>* is_ready = nullptr;  ///< while it waits
  Nanoseconds deadline{};
  std::uint32_t notifications = 0;
  bool has_ended = false;
};

struct lcdsim_queue {
  std::size_t length, item_size;
  std::deque<std::string> items;
};

namespace {

/// Whatever a task asks for, since lcdsim runs on it too.
constexpr std::size_t stack_size = std::size_t{8} << 20, headroom = 1024;

struct Kernel {
  std::list<lcdsim_task> tasks{1};  ///< those that ran longest ago first
  lcdsim_task* current = &tasks.front();
  std::list<lcdsim_queue> queues;
  lcdsim_task* timer_task = nullptr;
  std::deque<std::function<void()>> timer_callbacks;  ///< the first is under way
  ucontext_t* interrupted = nullptr;  ///< while the timer task has pre-empted another
};

Kernel& kernel() { return mcu().state<Kernel>(); }

/// Waits until there is one.
lcdsim_task& next_task() {
  auto& tasks = kernel().tasks;
  for (;;) {
    auto best = tasks.end();
    const Nanoseconds now = mcu().now();
    Nanoseconds earliest = Nanoseconds::max();
    for (auto task = tasks.begin(); task != tasks.end(); ++task) {
      if (task->has_ended) continue;
      earliest = std::min(earliest, task->deadline);
      const bool can_run = now >= task->deadline || (*task->is_ready)();
      if (can_run && (best == tasks.end() || task->priority > best->priority)) best = task;
    }
    if (best != tasks.end()) {
      tasks.splice(tasks.end(), tasks, best);
      return *best;
    }
    lcdsim_idle(mcu().board(),
                earliest == Nanoseconds::max() ? LCDSIM_FOREVER : (earliest - now).count());
  }
}

void yield() {
  if (kernel().interrupted != nullptr)
    return void(swapcontext(&kernel().current->context, kernel().interrupted));
  lcdsim_task &from = *kernel().current, &to = next_task();
  kernel().current = &to;
  if (&to != &from) swapcontext(&from.context, &to.context);
}

void run_task() {
  kernel().current->body();
  stop("a task has returned, which FreeRTOS does not allow; end it with vTaskDelete(NULL)");
}

lcdsim_task& add_task(UBaseType_t priority, std::function<void()> body) {
  // Before the current task, which ran last.
  lcdsim_task& created = *kernel().tasks.emplace(std::prev(kernel().tasks.end()));
  created.priority = priority;
  created.body = std::move(body);
  created.stack.reset(new char[stack_size + headroom]);  // NOLINT(modernize-make-unique): untouched
  getcontext(&created.context);
  created.context.uc_stack = {created.stack.get(), 0, stack_size};
  makecontext(&created.context, run_task, 0);
  return created;
}

void serve_timers() {
  auto& callbacks = kernel().timer_callbacks;
  for (; block_until([&] { return !callbacks.empty(); }); callbacks.pop_front())
    callbacks.front()();
}

}  // namespace

Nanoseconds lcdsim::ports::tick() { return Nanoseconds(1'000'000'000 / lcdsim_esp_tick_hertz); }

Nanoseconds lcdsim::ports::deadline_after(TickType_t ticks) {
  return ticks == portMAX_DELAY ? Nanoseconds::max() : (mcu().now() / tick() + ticks) * tick();
}

void lcdsim::ports::run_in_timer_task(std::function<void()> callback) {
  constexpr UBaseType_t timer_priority = 22;
  Kernel& state = kernel();
  if (state.timer_task == nullptr) state.timer_task = &add_task(timer_priority, serve_timers);
  state.timer_callbacks.push_back(std::move(callback));
  if (state.timer_callbacks.size() > 1 || state.current == state.timer_task) return;
  // It runs until it waits, and from then on takes its turn like any other.
  ucontext_t here;
  lcdsim_task* const before = std::exchange(state.current, state.timer_task);
  state.interrupted = &here;
  swapcontext(&here, &state.timer_task->context);
  state.interrupted = nullptr;
  state.current = before;
}

bool lcdsim::ports::block_until(const std::function<bool()>& is_ready, TickType_t ticks) {
  if (is_ready()) return true;
  // A loop that only ever tries must not stop the clock.
  mcu().clock();
  if (ticks == 0 || is_ready()) return is_ready();
  if (mcu().is_in_interrupt() && kernel().interrupted == nullptr)
    mcu().note("an interrupt's handler waits, which crashes the chip");
  lcdsim_task& task = *kernel().current;
  task.is_ready = &is_ready;
  task.deadline = deadline_after(ticks);
  yield();
  task.deadline = {};
  return is_ready();
}

void lcdsim::ports::wait_for_the_rest() {
  const auto& tasks = kernel().tasks;
  const auto is_left = [](const lcdsim_task& task) {
    return !task.has_ended && &task != kernel().timer_task;
  };
  // Without an end, a periodic timer would keep the run going for ever.
  const bool awaits_timers = lcdsim_has_end(mcu().board());
  block_until([&] {
    return std::count_if(tasks.begin(), tasks.end(), is_left) == 1 &&
           kernel().timer_callbacks.empty() && !(awaits_timers && has_running_timers()) &&
           !has_spi_jobs();
  });
  if (has_running_timers())
    mcu().note("an esp_timer still runs after the last task; the setting for=TIME lets it go on");
  lcdsim_wait(mcu().board());
}

void vTaskDelay(TickType_t ticks) {
  block_until([] { return false; }, ticks);
  if (ticks == 0) yield();
}

void vTaskDelayUntil(TickType_t* last, TickType_t ticks) {
  if (ticks == 0) mcu().note("vTaskDelayUntil() of 0 ticks aborts on the chip");
  const auto left = static_cast<std::int32_t>((*last += ticks) - xTaskGetTickCount());
  vTaskDelay(std::max(left, 0));
}

TickType_t xTaskGetTickCount() { return static_cast<TickType_t>(mcu().clock() / tick()); }

BaseType_t xTaskCreate(TaskFunction_t function, const char* /*name*/, uint32_t /*stack*/,
                       void* argument, UBaseType_t priority, TaskHandle_t* task) {
  constexpr UBaseType_t priority_count = 25;
  if (priority >= priority_count) mcu().note("a task's priority of 25 or more aborts on the chip");
  lcdsim_task& created = add_task(priority, [=] { function(argument); });
  if (task != nullptr) *task = &created;
  if (priority > kernel().current->priority) yield();
  return pdPASS;
}

void vTaskDelete(TaskHandle_t task) {
  lcdsim_task& ended = task != nullptr ? *task : *kernel().current;
  if (!ended.stack && &ended == kernel().current) {
    // This is the program's own thread, which has to outlast the others.
    wait_for_the_rest();
    std::exit(0);
  }
  ended.has_ended = true;
  if (&ended == kernel().current) yield();
}

TaskHandle_t xTaskGetCurrentTaskHandle() { return kernel().current; }

BaseType_t xTaskNotifyGive(TaskHandle_t task) {
  ++task->notifications;
  return pdPASS;
}

uint32_t ulTaskNotifyTake(BaseType_t clears, TickType_t ticks) {
  std::uint32_t& count = kernel().current->notifications;
  if (!block_until([&] { return count > 0; }, ticks)) return 0;
  return std::exchange(count, clears != pdFALSE ? 0 : count - 1);
}

QueueHandle_t xQueueCreate(UBaseType_t length, UBaseType_t item_size) {
  if (length == 0) mcu().note("a queue or semaphore of length 0 aborts on the chip");
  return &kernel().queues.emplace_back(lcdsim_queue{length, item_size, {}});
}

BaseType_t xQueueSend(QueueHandle_t queue, const void* item, TickType_t ticks) {
  if (!block_until([&] { return queue->items.size() < queue->length; }, ticks)) return pdFAIL;
  const auto* const bytes = static_cast<const char*>(item);
  queue->items.emplace_back(bytes, bytes + queue->item_size);
  return pdPASS;
}

BaseType_t xQueueReceive(QueueHandle_t queue, void* item, TickType_t ticks) {
  if (!block_until([&] { return !queue->items.empty(); }, ticks)) return pdFAIL;
  std::copy_n(queue->items.front().begin(), queue->item_size, static_cast<char*>(item));
  queue->items.pop_front();
  return pdPASS;
}

SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t max, UBaseType_t count) {
  SemaphoreHandle_t semaphore = xQueueCreate(max, 0);
  semaphore->items.resize(count);
  return semaphore;
}
