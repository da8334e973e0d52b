#pragma once

#include <cstdint>

namespace lcdsim::mcu::avr {

/// SREG, as the results that its flags follow from. Most of them are never looked at.
struct Status {
  static constexpr std::uint8_t C = 0x01, Z = 0x02, N = 0x04, V = 0x08, S = 0x10, H = 0x20,
                                T = 0x40, I = 0x80;

  unsigned carry = 0;
  unsigned nonzero = 1;
  unsigned negative = 0;  ///< N is bit 7
  unsigned half = 0;      ///< H is bit 4
  /// The carries into each bit, so that V is set if bits 7 and 8 differ. Bits 9 and 10 differ only
  /// if the program has written an S that is not N xor V.
  unsigned overflow = 0;
  unsigned t_and_i = 0;

  constexpr std::uint8_t bits() const {
    const unsigned changes = overflow ^ overflow >> 1, sign = negative ^ changes ^ changes >> 2;
    return carry | (nonzero == 0 ? Z : 0) | (negative >> 5 & N) | (changes >> 4 & V) |
           (sign >> 3 & S) | (half << 1 & H) | t_and_i;
  }
  static constexpr Status of(unsigned bits) {
    return {bits & C,
            ~bits & Z,
            bits << 5,
            bits >> 1,
            (bits & V) << 4 | ((bits ^ bits << 1 ^ bits << 2) & S) << 5,
            bits & (T | I)};
  }
};

}  // namespace lcdsim::mcu::avr
