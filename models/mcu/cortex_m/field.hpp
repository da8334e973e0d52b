#pragma once

#include <lcdsim/models/mcu/core/bits.hpp>

namespace lcdsim::mcu::cortex_m {

/// Bits of a register, to be declared once with their manual's name. One without bits reads as
/// zero, and stands for what a chip lacks.
struct Field {
  constexpr Field() = default;
  constexpr Field(Word its_register, unsigned high, unsigned its_low)
      : offset(its_register), mask(ones(high - its_low + 1) << its_low), low(its_low) {}
  constexpr Field(Word its_register, unsigned index) : Field(its_register, index, index) {}

  constexpr Word in(Word word) const { return (word & mask) >> low; }
  constexpr bool is_in(Word word) const { return (word & mask) != 0; }
  /// `value` in the field's place.
  constexpr Word of(Word value) const { return value << low & mask; }
  constexpr bool is_set_by(Word written_offset, Word word) const {
    return written_offset == offset && is_in(word);
  }

  Word offset = 0, mask = 0;
  unsigned low = 0;
};

/// Several fields of one register, to be tested or cleared together.
constexpr Field operator|(Field a, Field b) {
  a.mask |= b.mask;
  a.low = 0;
  return a;
}

}  // namespace lcdsim::mcu::cortex_m
