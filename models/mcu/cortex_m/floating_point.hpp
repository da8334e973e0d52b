#pragma once

#include <initializer_list>
#include <optional>

#include <lcdsim/models/mcu/core/bits.hpp>

namespace lcdsim::mcu::cortex_m {

/// ARM's single-precision arithmetic on bit patterns, with the modes and flags of an FPSCR: see the
/// Architecture Reference Manual, A2.5. The host's doubles hold each result exactly enough to be
/// rounded here, so the host's own modes play no part.
class FloatingPoint {
 public:
  static constexpr Word sign = 1U << 31;

  explicit FloatingPoint(Word& fpscr) : fpscr_(fpscr) {}

  Word add(Word a, Word b);
  Word subtract(Word a, Word b);
  Word multiply(Word a, Word b);
  Word divide(Word a, Word b);
  Word square_root(Word a);
  /// With one rounding.
  Word multiply_add(Word addend, Word a, Word b);
  /// Sets the FPSCR's N, Z, C and V.
  void compare(Word a, Word b, bool any_nan_is_invalid);

  struct Fixed {
    unsigned width, fraction_bits;
    bool is_signed;
  };
  Word to_fixed(Word a, const Fixed& format, bool truncates);
  Word from_fixed(Word a, const Fixed& format, bool to_nearest);
  Word to_half(Word a);
  Word from_half(Word half);

 private:
  enum Rounding : std::uint8_t { Nearest, Up, Down, ToZero };
  struct Format {
    int exponent_bits, fraction_bits;
  };
  static constexpr Format single{8, 23}, half_precision{5, 10};

  Rounding rounding() const { return static_cast<Rounding>(bits(fpscr_, 23, 22)); }
  double value_of(Word a);
  std::optional<Word> nan_among(std::initializer_list<Word> operands);
  Word invalid();
  Word sum_of(double a, double b);
  Word rounded(double value) { return rounded(value, single, rounding()); }
  Word rounded(double value, const Format& format, Rounding mode);

  Word& fpscr_;
};

}  // namespace lcdsim::mcu::cortex_m
