#include <cmath>
#include <tuple>
#include <utility>

#include "../mcu.hpp"
#include "stm32_hal.h"

using namespace lcdsim::ports;
using namespace std::chrono_literals;

uint32_t lcdsim_stm32_hsi_hertz = 16'000'000;

namespace {

/// Until the program sets them, those of an F103 at full speed, or the pin map's CPU.
struct Clocks {
  Clocks() {
    const std::string given = mcu().cpu_clock().value_or("72MHZ");
    char* unit = nullptr;
    core = std::strtod(given.c_str(), &unit) * 1e6;
    if (std::string(unit) != "MHZ" || !(core >= 1e5 && core <= 1e9))
      stop("the pin map's CPU is '" + given + "', not a clock such as 72MHz");
    // No chip's APB2 is faster than 100 MHz.
    if (core > 100e6) std::tie(slow_bus_divider, fast_bus_divider) = std::pair(4, 2);
  }

  double core, internal = lcdsim_stm32_hsi_hertz, crystal = 8e6, pll = 0;
  double slow_bus_divider = 2, fast_bus_divider = 1;
  DWT_Type dwt{};
  Nanoseconds counted_until{};
  double cycle_fraction = 0;
  int looks_while_off = 0;  ///< at the DWT
};

Clocks& clocks() { return mcu().state<Clocks>(); }
double at_least_one(std::uint32_t divider) { return std::max(divider, 1U); }

double seconds_of(Nanoseconds time) { return std::chrono::duration<double>(time).count(); }

/// A timer runs at twice its bus's clock, unless that is the CPU's.
double timer_clock(double divider) { return clocks().core / std::max(divider / 2, 1.0); }

/// The handle does not say which timer it is, but delays are made with counts of a microsecond.
double hertz_of(const TIM_HandleTypeDef* timer) {
  const double divider = timer->Init.Prescaler % 65536 + 1.0;
  const bool counts_microseconds =
      timer->Init.Prescaler == 0 || timer_clock(clocks().fast_bus_divider) == 1e6 * divider;
  return counts_microseconds ? 1e6 : timer_clock(clocks().slow_bus_divider) / divider;
}

/// A loop may read the counter millions of times.
void check_once(TIM_HandleTypeDef* timer) {
  if (std::exchange(timer->is_checked, true)) return;
  if (!timer->is_started)
    mcu().note("a timer is read before HAL_TIM_Base_Start(), so on the chip it stands still");
  if (timer->Init.Prescaler == 0) {
    mcu().note(
        "a timer's Prescaler is 0, so it was taken to count microseconds; on the chip it counts "
        "every cycle");
  } else if (timer_clock(clocks().slow_bus_divider) != timer_clock(clocks().fast_bus_divider)) {
    mcu().note(
        "a timer was taken to be on APB2 if it counts microseconds there, and else on APB1, whose "
        "timers have another clock");
  }
}

}  // namespace

HAL_StatusTypeDef lcdsim_stm32_oscillators(const RCC_OscInitTypeDef* config, uint32_t crystal) {
  Clocks& state = clocks();
  const RCC_PLLInitTypeDef& pll = config->PLL;
  const bool is_f1 = pll.PLLMUL != 0;
  state.crystal = crystal;
  if (is_f1) state.internal = 8e6;
  const double input = pll.PLLSource == RCC_PLLSOURCE_HSE
                           ? crystal / at_least_one(config->HSEPredivValue)
                       : pll.PLLSource == RCC_PLLSOURCE_HSI_DIV2 ? state.internal / 2
                                                                 : state.internal;
  const double divided = input / at_least_one(pll.PLLM);
  if (pll.PLLState == RCC_PLL_ON && !is_f1 && (divided < 0.95e6 || divided > 2.1e6))
    mcu().note(
        "the PLL's input is outside an F4's 1 to 2 MHz; if the crystal is not 8 MHz, compile with "
        "-DHSE_VALUE");
  if (pll.PLLState == RCC_PLL_OFF) state.pll = 0;
  if (pll.PLLState == RCC_PLL_ON)
    state.pll = is_f1 ? input * pll.PLLMUL : divided * pll.PLLN / at_least_one(pll.PLLP);
  return HAL_OK;
}

HAL_StatusTypeDef HAL_RCC_ClockConfig(const RCC_ClkInitTypeDef* config, uint32_t /*latency*/) {
  Clocks& state = clocks();
  const double sources[] = {state.internal, state.crystal, state.pll};
  if (config->SYSCLKSource > RCC_SYSCLKSOURCE_PLLCLK || sources[config->SYSCLKSource] < 1e5)
    return HAL_ERROR;
  const double wanted = sources[config->SYSCLKSource] / at_least_one(config->AHBCLKDivider);
  if (!mcu().cpu_clock()) state.core = wanted;
  if (std::abs(wanted - state.core) > 1)
    mcu().note("the pin map's CPU overrides the other clock that the program sets up");
  state.slow_bus_divider = at_least_one(config->APB1CLKDivider);
  state.fast_bus_divider = at_least_one(config->APB2CLKDivider);
  return HAL_OK;
}

uint32_t HAL_RCC_GetHCLKFreq() { return std::lround(clocks().core); }
uint32_t HAL_RCC_GetPCLK1Freq() { return std::lround(clocks().core / clocks().slow_bus_divider); }
uint32_t HAL_RCC_GetPCLK2Freq() { return std::lround(clocks().core / clocks().fast_bus_divider); }

uint32_t HAL_GetTick() { return static_cast<std::uint32_t>(mcu().clock() / 1ms); }

void HAL_Delay(uint32_t milliseconds) {
  if (mcu().is_in_interrupt())
    mcu().note(
        "a callback calls HAL_Delay(), which on the chip hangs unless SysTick has the higher "
        "priority");
  const Nanoseconds now = mcu().now();
  mcu().delay((now / 1ms + milliseconds + 1) * 1ms - now);
}

/// A loop around it takes some cycles of its own, so each takes the call cost.
void __NOP() { mcu().delay({}); }
void __WFI() { lcdsim_idle(mcu().board(), (1ms - mcu().now() % 1ms).count()); }

DWT_Type* lcdsim_stm32_dwt() {
  // A program that looks this often at a counter which is off waits for it.
  constexpr int looks_of_a_wait = 8;
  Clocks& state = clocks();
  const Nanoseconds now = mcu().clock();
  const bool is_on = (state.dwt.DEMCR & CoreDebug_DEMCR_TRCENA_Msk) != 0 &&
                     (state.dwt.CTRL & DWT_CTRL_CYCCNTENA_Msk) != 0;
  if (is_on) state.looks_while_off = 0;
  if (!is_on && state.looks_while_off <= looks_of_a_wait &&
      ++state.looks_while_off == looks_of_a_wait)
    mcu().note(
        "DWT->CYCCNT is used without TRCENA and CYCCNTENA, so on the chip it stands still unless a "
        "debugger has set them");
  const bool counts = is_on || state.looks_while_off >= looks_of_a_wait;
  // It is counted on from whatever the program has written.
  double cycles = 0;
  state.cycle_fraction = std::modf(
      state.cycle_fraction + seconds_of(now - std::exchange(state.counted_until, now)) * state.core,
      &cycles);
  if (counts)
    state.dwt.CYCCNT =
        state.dwt.CYCCNT + static_cast<std::uint32_t>(static_cast<std::uint64_t>(cycles));
  return &state.dwt;
}

HAL_StatusTypeDef HAL_TIM_Base_Start(TIM_HandleTypeDef* timer) {
  return std::exchange(timer->is_started, true) ? HAL_ERROR : lcdsim_stm32_set_counter(timer, 0);
}

HAL_StatusTypeDef lcdsim_stm32_set_counter(TIM_HandleTypeDef* timer, uint32_t count) {
  timer->zero_at = static_cast<std::int64_t>(seconds_of(mcu().clock()) * hertz_of(timer)) - count;
  return HAL_OK;
}

uint32_t __HAL_TIM_GET_COUNTER(TIM_HandleTypeDef* timer) {
  check_once(timer);
  const auto count =
      static_cast<std::int64_t>(seconds_of(mcu().clock()) * hertz_of(timer)) - timer->zero_at;
  return static_cast<std::uint32_t>(timer->Init.Period == 0 ? count
                                                            : count % (timer->Init.Period + 1LL));
}
