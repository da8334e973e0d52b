#pragma once

#include <cstdint>

namespace lcdsim::mcu::avr {

/// Of a register, in data space.
using IoAddress = std::uint16_t;

/// Some bits of a register, which need not be adjacent. One without bits reads as zero, and stands
/// for what a chip lacks.
struct Field {
  IoAddress address = 0;
  std::uint8_t mask = 0;

  constexpr explicit operator bool() const { return mask != 0; }
  /// Its bits in `value`, moved together and down.
  constexpr unsigned in(std::uint8_t value) const {
    unsigned bits = 0;
    for (unsigned left = mask, place = 1; left != 0; left &= left - 1, place <<= 1)
      bits |= (value & left & -left) != 0 ? place : 0;
    return bits;
  }
};

constexpr Field bits(int address, int high, int low) {
  return {static_cast<IoAddress>(address), static_cast<std::uint8_t>((2U << high) - (1U << low))};
}
constexpr Field flag(int address, int bit) { return bits(address, bit, bit); }

}  // namespace lcdsim::mcu::avr
