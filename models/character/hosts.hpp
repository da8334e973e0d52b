#pragma once

#include <lcdsim/models/core/host.hpp>

namespace lcdsim::character {

/// For whichever port the setup names. `i2c_address` matters only on I2C.
std::unique_ptr<Host> make_host(DisplayLink& link, std::uint8_t i2c_address);

/// The start-up as far as Function Set, whose byte it returns.
std::uint32_t set_function(Host& host, bool four_bits, bool two_lines);
/// The end of the start-up: on, cleared, and writing to the right.
void switch_on(Host& host);

}  // namespace lcdsim::character
