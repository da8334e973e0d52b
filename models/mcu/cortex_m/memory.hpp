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
  std::uint8_t* writable(Word address, Word size) {
    for (Region* region : {&ram, &more_ram}) {
      if (region->holds(address, size)) return &region->bytes[address - region->base];
    }
    return nullptr;
  }
  const std::uint8_t* readable(Word address, Word size) {
    if (const std::uint8_t* in_ram = writable(address, size)) return in_ram;
    const Word aliased = address < flash.base ? address + flash.base : address;
    return flash.holds(aliased, size) ? &flash.bytes[aliased - flash.base] : nullptr;
  }
};

}  // namespace lcdsim::mcu::cortex_m
