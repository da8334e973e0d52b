#include <cmath>

#include "../mcu.hpp"
#include "stm32_hal.h"

using namespace lcdsim::ports;
using namespace std::chrono_literals;

namespace {

/// Until the program sets them, those of an F103 at full speed, or the pin map's CPU.
struct Clocks {
  Clocks() {
    const std::string given = mcu().option("CPU").value_or("72MHZ");
    char* unit = nullptr;
    core = std::strtod(given.c_str(), &unit) * 1e6;
    if (std::string(unit) != "MHZ" || !(core >= 1e5 && core <= 1e9))
      stop("the pin map's CPU is '" + given + "', not a clock such as 72MHz");
  }

  double core, internal = 16e6, crystal = 8e6, pll = 0;
  double slow_bus_divider = 2, fast_bus_divider = 1;
  DWT_Type dwt{};
  std::uint64_t counted_cycles = 0;
};

Clocks& clocks() { return mcu().state<Clocks>(); }
double at_least_one(std::uint32_t divider) { return std::max(divider, 1U); }

double seconds_of(Nanoseconds time) { return std::chrono::duration<double>(time).count(); }

double hertz_of(const TIM_HandleTypeDef* timer) {
  return timer->Init.Prescaler == 0 ? 1e6 : clocks().core / (timer->Init.Prescaler + 1.0);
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
  if (pll.PLLState == RCC_PLL_ON)
    state.pll = is_f1 ? input * pll.PLLMUL
                      : input / at_least_one(pll.PLLM) * pll.PLLN / at_least_one(pll.PLLP);
  return HAL_OK;
}

HAL_StatusTypeDef HAL_RCC_ClockConfig(const RCC_ClkInitTypeDef* config, uint32_t /*latency*/) {
  Clocks& state = clocks();
  const double sources[] = {state.internal, state.crystal, state.pll};
  if (config->SYSCLKSource > RCC_SYSCLKSOURCE_PLLCLK || sources[config->SYSCLKSource] < 1e5)
    return HAL_ERROR;
  if (!mcu().option("CPU"))
    state.core = sources[config->SYSCLKSource] / at_least_one(config->AHBCLKDivider);
  state.slow_bus_divider = at_least_one(config->APB1CLKDivider);
  state.fast_bus_divider = at_least_one(config->APB2CLKDivider);
  return HAL_OK;
}

uint32_t HAL_RCC_GetHCLKFreq() { return std::lround(clocks().core); }
uint32_t HAL_RCC_GetPCLK1Freq() { return std::lround(clocks().core / clocks().slow_bus_divider); }
uint32_t HAL_RCC_GetPCLK2Freq() { return std::lround(clocks().core / clocks().fast_bus_divider); }

uint32_t HAL_GetTick() { return static_cast<std::uint32_t>(mcu().clock() / 1ms); }

void HAL_Delay(uint32_t milliseconds) {
  const Nanoseconds now = mcu().now();
  mcu().delay((now / 1ms + milliseconds + 1) * 1ms - now);
}

/// A loop around it takes some cycles of its own, so each takes the call cost.
void __NOP() { mcu().delay({}); }
void __WFI() { lcdsim_idle(mcu().board(), (1ms - mcu().now() % 1ms).count()); }

DWT_Type* lcdsim_stm32_dwt() {
  Clocks& state = clocks();
  const auto cycles = static_cast<std::uint64_t>(seconds_of(mcu().clock()) * state.core);
  // It is counted on from whatever the program has written.
  state.dwt.CYCCNT = state.dwt.CYCCNT + static_cast<std::uint32_t>(cycles - state.counted_cycles);
  state.counted_cycles = cycles;
  return &state.dwt;
}

HAL_StatusTypeDef lcdsim_stm32_set_counter(TIM_HandleTypeDef* timer, uint32_t count) {
  timer->zero_at = static_cast<std::int64_t>(seconds_of(mcu().clock()) * hertz_of(timer)) - count;
  return HAL_OK;
}

uint32_t __HAL_TIM_GET_COUNTER(TIM_HandleTypeDef* timer) {
  const auto count =
      static_cast<std::int64_t>(seconds_of(mcu().clock()) * hertz_of(timer)) - timer->zero_at;
  return static_cast<std::uint32_t>(timer->Init.Period == 0 ? count
                                                            : count % (timer->Init.Period + 1LL));
}
