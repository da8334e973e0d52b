#pragma once

#include <vector>

#include <lcdsim/models/mcu/core/bits.hpp>

namespace lcdsim::mcu::cortex_m {

/// The memories that hold plain bytes.
struct Memory {
  struct Region {
    Word base = 0;
    std::vector<std::uint8_t> bytes = {};

    bool holds(Word address, Word size) const {
      return std::uint64_t{address - base} + size <= bytes.size();
    }
  };

  Region flash;  ///< which is seen from address 0 as well
  Region ram, more_ram;

  /// Null unless one region holds all of it.
  std::uint8_t* writable(Word address, Word size);
  const std::uint8_t* readable(Word address, Word size);
};

}  // namespace lcdsim::mcu::cortex_m
