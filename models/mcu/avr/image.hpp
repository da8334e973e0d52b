#pragma once

#include <lcdsim/models/mcu/core/program.hpp>

namespace lcdsim::mcu::avr {

/// A program as it lies in an AVR's memories.
struct Image {
  /// Throws InputError.
  explicit Image(const Program& program);

  std::uint16_t word_at(Address address) const {
    return address + 1 < flash.size() ? flash[address] | flash[address + 1] << 8 : 0xFFFF;
  }

  std::string name;
  std::vector<std::uint8_t> flash, eeprom;
  Address entry = 0;  ///< the lowest address with code
};

}  // namespace lcdsim::mcu::avr
