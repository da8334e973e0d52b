#include <algorithm>
#include <cstdarg>

#include "chip.hpp"

using namespace lcdsim::ports;
using namespace std::chrono_literals;

// The logs in ESP-IDF's examples reach app_main() after 200 ms at the earliest.
const Platform lcdsim::ports::platform{
    "powered-for=200ms call-cost=100ns code-time=400ns board-supply=3.3V", "17",
    [] { return numbered_pins("GPIO", GPIO_NUM_MAX); }, true};

struct esp_timer {
  esp_timer_create_args_t args;
  int number = 0;
  int backlog = 0;  ///< of calls, while the timer task is held up
};

namespace {

struct System {
  std::map<std::string, esp_log_level_t> log_levels{{"*", ESP_LOG_INFO}};
  std::list<esp_timer> timers;
};

esp_err_t start(esp_timer* timer, std::uint64_t microseconds, std::uint64_t period) {
  if (timer == nullptr) return ESP_ERR_INVALID_ARG;
  if (timer->number != 0) return ESP_ERR_INVALID_STATE;
  const auto call = [](void* due) {
    auto* const fired = static_cast<esp_timer*>(due);
    if (fired->backlog > 0 && fired->args.skip_unhandled_events) return;
    ++fired->backlog;
    run_in_timer_task([fired] {
      if (fired->backlog == 0) return;
      --fired->backlog;
      fired->args.callback(fired->args.arg);
    });
  };
  if (period > 0) {
    timer->number =
        lcdsim_timer_start(mcu().board(), 1000 * microseconds, 1000 * period, call, timer);
  } else {
    timer->number = mcu().after(static_cast<std::int64_t>(microseconds) * 1us, [=] {
      timer->number = 0;
      call(timer);
    });
  }
  return ESP_OK;
}

}  // namespace

bool lcdsim::ports::has_running_timers() {
  const auto& timers = mcu().state<System>().timers;
  return std::any_of(timers.begin(), timers.end(),
                     [](const esp_timer& timer) { return timer.number != 0; });
}

extern "C" __attribute__((weak)) void app_main();

/// A program's own takes its place.
int main() {
  if (app_main == nullptr) stop("the program has neither main() nor app_main()");
  app_main();
  wait_for_the_rest();
  return 0;
}

const char* esp_err_to_name(esp_err_t error) {
  constexpr const char* names[] = {
      "ESP_ERR_NO_MEM",    "ESP_ERR_INVALID_ARG",   "ESP_ERR_INVALID_STATE", "ESP_ERR_INVALID_SIZE",
      "ESP_ERR_NOT_FOUND", "ESP_ERR_NOT_SUPPORTED", "ESP_ERR_TIMEOUT"};
  if (error >= ESP_ERR_NO_MEM && error <= ESP_ERR_TIMEOUT) return names[error - ESP_ERR_NO_MEM];
  return error == ESP_OK ? "ESP_OK" : error == ESP_FAIL ? "ESP_FAIL" : "UNKNOWN ERROR";
}

void lcdsim_esp_check(esp_err_t error, const char* file, int line) {
  if (error == ESP_OK) return;
  std::fprintf(stderr, "%s:%d: ESP_ERROR_CHECK failed: %s\n", file, line, esp_err_to_name(error));
  std::exit(1);
}

void lcdsim_esp_log(esp_log_level_t level, const char* tag, const char* format, ...) {
  const auto& levels = mcu().state<System>().log_levels;
  if (level > levels.at(levels.count(tag) > 0 ? tag : "*")) return;
  std::printf("%c (%lld) %s: ", " EWIDV"[level], static_cast<long long>(mcu().now() / 1ms), tag);
  va_list arguments;
  va_start(arguments, format);
  std::vprintf(format, arguments);  // NOLINT(clang-analyzer-valist.Uninitialized)
  va_end(arguments);
  std::putchar('\n');
}

void esp_log_level_set(const char* tag, esp_log_level_t level) {
  auto& levels = mcu().state<System>().log_levels;
  if (std::string(tag) == "*") levels.clear();
  levels[tag] = level;
}
void esp_rom_delay_us(uint32_t microseconds) { mcu().delay(microseconds * 1us); }
int64_t esp_timer_get_time() { return mcu().clock() / 1us; }

esp_err_t esp_timer_create(const esp_timer_create_args_t* args, esp_timer_handle_t* timer) {
  if (args == nullptr || args->callback == nullptr) return ESP_ERR_INVALID_ARG;
  *timer = &mcu().state<System>().timers.emplace_back(esp_timer{*args});
  return ESP_OK;
}

esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t microseconds) {
  return start(timer, microseconds, 0);
}
esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t microseconds) {
  constexpr std::uint64_t shortest_period = 50;
  const std::uint64_t period = std::max(microseconds, shortest_period);
  return start(timer, period, period);
}

esp_err_t esp_timer_stop(esp_timer_handle_t timer) {
  if (timer->number == 0) return ESP_ERR_INVALID_STATE;
  mcu().cancel(timer->number);
  timer->number = timer->backlog = 0;
  return ESP_OK;
}
