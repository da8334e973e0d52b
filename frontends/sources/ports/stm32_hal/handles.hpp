#pragma once

#include "../i2c_bus.hpp"
#include "stm32_hal.h"

/// What the HAL's drivers have in common.
namespace lcdsim::ports {

template <class Handle>
int number_of(const Handle* handle) {
  return handle->Instance != nullptr ? handle->Instance->number : 1;
}

/// HAL_BUSY takes time, as drivers try again until it has gone.
inline HAL_StatusTypeDef check(bool is_busy, bool has_data) {
  if (is_busy) mcu().clock();
  return is_busy ? HAL_BUSY : has_data ? HAL_OK : HAL_ERROR;
}

/// When HAL_GetTick() will have gone up by `ticks`, of which the first is short.
inline Nanoseconds after_ticks(std::uint64_t ticks) {
  constexpr std::chrono::milliseconds tick(1);
  return ticks >= HAL_MAX_DELAY ? no_deadline
                                : (mcu().now() / tick + static_cast<std::int64_t>(ticks)) * tick;
}

/// Of I2C and the UART, which give up only when more ticks than `timeout` have passed.
inline Nanoseconds deadline_for(std::uint32_t timeout) {
  return timeout == 0 ? mcu().now()
                      : after_ticks(std::uint64_t{timeout} + (timeout < HAL_MAX_DELAY - 1 ? 1 : 0));
}

/// Notes it if the pin map's SCL or SDA has been set up as something else than an alternate
/// function.
void check_bus_pins(lcdsim_display* display);

}  // namespace lcdsim::ports
