#pragma once

#include <lcdsim/models/core/family.hpp>

namespace lcdsim::rw1063 {

const Family& family();
Examples examples();

/// From the option "address". Throws InputError.
inline std::uint8_t i2c_address_from(std::string_view text) {
  return static_cast<std::uint8_t>(text.empty() ? 0x3C : parse_integer(text, 0x3C, 0x3F));
}

}  // namespace lcdsim::rw1063
