#include <algorithm>
#include <cstdio>

#include "handles.hpp"

using namespace lcdsim::ports;

HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef* uart, const uint8_t* out, uint16_t count,
                                    uint32_t timeout) {
  constexpr std::int64_t bits_in_a_frame = 10;
  if (out == nullptr || count == 0) return HAL_ERROR;
  const std::int64_t rate = uart->Init.BaudRate;
  const auto time_for = [&](std::int64_t bytes) {
    return Nanoseconds(rate > 0 ? 1'000'000'000 * bits_in_a_frame * bytes / rate : 0);
  };
  const Nanoseconds left = deadline_for(timeout) - mcu().now();
  const bool is_late = time_for(count) > left;
  std::fwrite(out, 1, is_late ? std::min<std::int64_t>(count, left / time_for(1) + 1) : count,
              stdout);
  mcu().delay(std::min(time_for(count), left));
  return is_late ? HAL_TIMEOUT : HAL_OK;
}
