#include <utility>

#include "chip.hpp"

using namespace lcdsim::ports;
using namespace std::chrono_literals;

// The SDK waits 6 ms for the crystal. A store to a pin, with the load of its mask, is two cycles.
const Platform lcdsim::ports::platform{
    "powered-for=6ms call-cost=16ns code-time=200ns board-supply=3.3V", "17",
    [] { return numbered_pins("GP", pico_pins); }, true};

namespace {

void wait_until(absolute_time_t time) {
  mcu().delay(static_cast<std::int64_t>(time) * 1us - mcu().now());
}

void schedule(repeating_timer_t* timer, Nanoseconds from) {
  const Nanoseconds due = from + std::abs(timer->delay_us) * 1us;
  timer->alarm_id = mcu().after(due - mcu().now(), [timer, due] {
    // A negative delay counts from the start of the callback, and a positive one from its end.
    if (timer->callback(timer) && timer->alarm_id != 0)
      schedule(timer, timer->delay_us < 0 ? due : mcu().now());
  });
}

}  // namespace

uint32_t clock_get_hz(clock_index /*clock*/) { return system_hertz; }

/// The timer counts whole microseconds, so the first may be short.
void sleep_us(uint64_t microseconds) { sleep_until(mcu().now() / 1us + microseconds); }
void sleep_ms(uint32_t milliseconds) { sleep_us(std::uint64_t{1000} * milliseconds); }
void sleep_until(absolute_time_t time) {
  if (mcu().is_in_interrupt())
    mcu().note("a handler sleeps, at which the SDK panics or hangs; use busy_wait_us()");
  wait_until(time);
}
void busy_wait_us(uint64_t microseconds) { wait_until(mcu().now() / 1us + microseconds); }
void busy_wait_at_least_cycles(uint32_t cycles) {
  mcu().delay(Nanoseconds(std::uint64_t{8} * cycles));
}
void __wfi() { lcdsim_idle(mcu().board(), LCDSIM_FOREVER); }
uint64_t time_us_64() { return mcu().clock() / 1us; }

bool add_repeating_timer_us(int64_t delay_us, repeating_timer_callback_t callback, void* user_data,
                            repeating_timer_t* timer) {
  *timer = {delay_us != 0 ? delay_us : 1, 0, callback, user_data};
  schedule(timer, mcu().now());
  return true;
}

bool cancel_repeating_timer(repeating_timer_t* timer) {
  mcu().cancel(timer->alarm_id);
  return std::exchange(timer->alarm_id, 0) != 0;
}
