#include "i2c_bus.hpp"

#include <algorithm>

namespace lcdsim::ports {

I2cResult transfer(lcdsim_display* display, std::uint32_t hertz, const I2cTransfer& wanted,
                   Nanoseconds deadline) {
  const Nanoseconds byte_time = i2c_time_for(1, hertz);
  if (display == nullptr) {
    mcu().delay(byte_time);
    return I2cResult::Refused;
  }
  // Not counting the first address.
  const auto in_time =
      static_cast<std::size_t>(std::max(deadline - mcu().now(), Nanoseconds()) / byte_time);
  const bool has_two_addresses = wanted.out_count > 0 && wanted.in_count > 0;
  const bool is_late = in_time <= wanted.out_count + wanted.in_count + (has_two_addresses ? 1 : 0);
  std::vector<std::uint8_t> bytes(is_late ? 0 : wanted.in_count);
  lcdsim_i2c_configure(display, hertz);
  if (lcdsim_i2c_transfer(display, wanted.address & 0x7F, wanted.out,
                          std::min(wanted.out_count, in_time), bytes.data(), bytes.size(),
                          wanted.stops || is_late) != LCDSIM_OK)
    return I2cResult::Refused;
  std::copy(bytes.begin(), bytes.end(), wanted.in);
  if (!is_late) return I2cResult::Done;
  mcu().delay(deadline - mcu().now());
  mcu().note("an I2C transfer took longer than its time-out, and was cut off");
  return I2cResult::TimedOut;
}

}  // namespace lcdsim::ports
