#pragma once

#include "mcu.hpp"

namespace lcdsim::ports {

/// A write, and a read after a repeated START. Either may be empty.
struct I2cTransfer {
  unsigned address;
  const std::uint8_t* out = nullptr;
  std::size_t out_count = 0;
  std::uint8_t* in = nullptr;  ///< left alone unless it is read
  std::size_t in_count = 0;
  bool stops = true;
};

enum class I2cResult : std::uint8_t { Done, Refused, TimedOut };

constexpr Nanoseconds no_deadline = Nanoseconds::max();

/// Each byte has a ninth clock, for its acknowledge.
constexpr Nanoseconds i2c_time_for(std::size_t bytes, std::uint32_t hertz) {
  return Nanoseconds(9'000'000'000 * static_cast<std::int64_t>(bytes) / hertz);
}

/// Sends only the bytes that begin before the deadline, and notes it if that is not all. `display`
/// is null if the port reaches none.
I2cResult transfer(lcdsim_display* display, std::uint32_t hertz, const I2cTransfer& wanted,
                   Nanoseconds deadline = no_deadline);

}  // namespace lcdsim::ports
