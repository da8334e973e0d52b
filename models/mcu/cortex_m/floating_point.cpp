#include "floating_point.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace lcdsim::mcu::cortex_m {
namespace {

// The FPSCR.
constexpr Word invalid_operation = 1 << 0, division_by_zero = 1 << 1, overflow = 1 << 2,
               underflow = 1 << 3, inexact = 1 << 4, input_denormal = 1 << 7;
constexpr Word flush_to_zero = 1 << 24, default_nan_mode = 1 << 25, alternative_half = 1 << 26;

constexpr Word infinity = 0x7F800000, quiet = 0x00400000, default_nan = infinity | quiet;

bool is_nan(Word a) { return (a & ~FloatingPoint::sign) > infinity; }
bool is_signalling(Word a) { return is_nan(a) && (a & quiet) == 0; }

template <class To, class From>
To bit_cast(From from) {
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

}  // namespace

double FloatingPoint::value_of(Word a) {
  if ((a & infinity) == 0 && (a & ~sign) != 0 && (fpscr_ & flush_to_zero) != 0) {
    fpscr_ |= input_denormal;
    a &= sign;
  }
  return bit_cast<float>(a);
}

std::optional<Word> FloatingPoint::nan_among(std::initializer_list<Word> operands) {
  const Word* nan = std::find_if(operands.begin(), operands.end(), is_signalling);
  if (nan != operands.end()) fpscr_ |= invalid_operation;
  if (nan == operands.end()) nan = std::find_if(operands.begin(), operands.end(), is_nan);
  if (nan == operands.end()) return std::nullopt;
  return (fpscr_ & default_nan_mode) != 0 ? default_nan : *nan | quiet;
}

Word FloatingPoint::invalid() {
  fpscr_ |= invalid_operation;
  return default_nan;
}

Word FloatingPoint::rounded(double value, const Format& format, Rounding mode) {
  if (std::isnan(value)) return invalid();
  const auto pattern = bit_cast<std::uint64_t>(value);
  const bool is_negative = pattern >> 63 != 0,
             is_single = format.exponent_bits == single.exponent_bits;
  const Word its_sign = flag(is_negative, format.exponent_bits + format.fraction_bits);
  const Word its_infinity = ones(format.exponent_bits) << format.fraction_bits;
  if (value == 0 || std::isinf(value)) return its_sign | (value == 0 ? 0 : its_infinity);

  const int exponent = static_cast<int>(pattern >> 52 & 0x7FF) - 1023 +
                       static_cast<int>(ones(format.exponent_bits - 1));
  const bool is_tiny = exponent < 1;
  if (is_tiny && is_single && (fpscr_ & flush_to_zero) != 0) {
    fpscr_ |= underflow;
    return its_sign;
  }
  const std::uint64_t hidden = std::uint64_t{1} << 52, mantissa = hidden | (pattern & (hidden - 1));
  const int dropped = std::min(52 - format.fraction_bits + (is_tiny ? 1 - exponent : 0), 60);
  const std::uint64_t half = std::uint64_t{1} << (dropped - 1), rest = mantissa & (2 * half - 1);
  // The hidden bit, and a carry, add to the exponent.
  std::uint64_t result =
      (static_cast<std::uint64_t>(is_tiny ? 0 : exponent - 1) << format.fraction_bits) +
      (mantissa >> dropped);
  const bool is_away = mode == (is_negative ? Down : Up);
  if (mode == Nearest ? rest + (result & 1) > half : is_away && rest != 0) ++result;

  if (!is_single && (fpscr_ & alternative_half) != 0) {
    if (result >= its_infinity + (1U << format.fraction_bits)) {
      fpscr_ |= invalid_operation;
      return its_sign | 0x7FFF;
    }
  } else if (result >= its_infinity) {
    fpscr_ |= overflow | inexact;
    return its_sign | (mode == Nearest || is_away ? its_infinity : its_infinity - 1);
  }
  if (rest != 0) fpscr_ |= is_tiny ? underflow | inexact : inexact;
  return its_sign | static_cast<Word>(result);
}

Word FloatingPoint::sum_of(double a, double b) {
  const double sum = a + b;
  if (sum == 0 && std::signbit(a) != std::signbit(b)) return rounding() == Down ? sign : 0;
  // Knuth's two-sum. What a double cannot hold makes its last bit odd, which rounds the same.
  const double part = sum - a, error = (a - (sum - part)) + (b - part);
  const bool is_off = std::isfinite(sum) && error != 0 && (bit_cast<std::uint64_t>(sum) & 1) == 0;
  return rounded(is_off ? std::nextafter(sum, std::copysign(HUGE_VAL, error)) : sum);
}

Word FloatingPoint::add(Word a, Word b) {
  const double x = value_of(a), y = value_of(b);
  const auto nan = nan_among({a, b});
  return nan ? *nan : sum_of(x, y);
}

Word FloatingPoint::subtract(Word a, Word b) { return add(a, is_nan(b) ? b : b ^ sign); }

Word FloatingPoint::multiply(Word a, Word b) {
  const double x = value_of(a), y = value_of(b);
  const auto nan = nan_among({a, b});
  return nan ? *nan : rounded(x * y);
}

Word FloatingPoint::divide(Word a, Word b) {
  const double x = value_of(a), y = value_of(b);
  if (const auto nan = nan_among({a, b})) return *nan;
  if (y != 0) return rounded(x / y);
  if (x == 0) return invalid();
  if (std::isfinite(x)) fpscr_ |= division_by_zero;
  return ((a ^ b) & sign) | infinity;
}

Word FloatingPoint::square_root(Word a) {
  const double x = value_of(a);
  const auto nan = nan_among({a});
  return nan ? *nan : x < 0 ? invalid() : rounded(std::sqrt(x));
}

Word FloatingPoint::multiply_add(Word addend, Word a, Word b) {
  const double x = value_of(addend), product = value_of(a) * value_of(b);
  if (std::isnan(product) && !is_nan(a) && !is_nan(b) && !is_signalling(addend)) return invalid();
  const auto nan = nan_among({addend, a, b});
  return nan ? *nan : sum_of(x, product);
}

void FloatingPoint::compare(Word a, Word b, bool any_nan_is_invalid) {
  const double x = value_of(a), y = value_of(b);
  const bool is_unordered = nan_among({a, b}).has_value();
  if (is_unordered && any_nan_is_invalid) invalid();
  fpscr_ = merged(fpscr_, 0xF0000000,
                  (is_unordered ? 0b0011U
                   : x == y     ? 0b0110U
                   : x < y      ? 0b1000U
                                : 0b0010U)
                      << 28);
}

Word FloatingPoint::to_fixed(Word a, const Fixed& format, bool truncates) {
  const double value = std::ldexp(value_of(a), static_cast<int>(format.fraction_bits));
  const Rounding mode = truncates ? ToZero : rounding();
  const double whole = mode == Nearest ? std::nearbyint(value)
                       : mode == Up    ? std::ceil(value)
                       : mode == Down  ? std::floor(value)
                                       : std::trunc(value);
  const double max = ones(format.is_signed ? format.width - 1 : format.width),
               min = format.is_signed ? -max - 1 : 0;
  const double result = is_nan(a) ? 0 : std::clamp(whole, min, max);
  if (result != value) fpscr_ |= result != whole ? invalid_operation : inexact;
  return static_cast<Word>(static_cast<std::int64_t>(result));
}

Word FloatingPoint::from_fixed(Word a, const Fixed& format, bool to_nearest) {
  const double whole = format.is_signed ? static_cast<double>(sign_extended(a, format.width))
                                        : a & ones(format.width);
  return rounded(std::ldexp(whole, -static_cast<int>(format.fraction_bits)), single,
                 to_nearest ? Nearest : rounding());
}

Word FloatingPoint::to_half(Word a) {
  const double value = value_of(a);
  const Word its_sign = (a & sign) >> 16;
  if ((fpscr_ & alternative_half) != 0 && !std::isfinite(value)) {
    invalid();
    return its_sign | (is_nan(a) ? 0 : 0x7FFF);
  }
  if (const auto nan = nan_among({a})) return (*nan & sign) >> 16 | 0x7C00 | bits(*nan, 22, 13);
  return rounded(value, half_precision, rounding());
}

Word FloatingPoint::from_half(Word half) {
  const Word its_sign = flag(bit(half, 15), 31), exponent = bits(half, 14, 10),
             fraction = bits(half, 9, 0);
  if (exponent == 31 && (fpscr_ & alternative_half) == 0) {
    const Word same = its_sign | infinity | fraction << 13;
    return nan_among({same}).value_or(same);
  }
  const double size =
      std::ldexp(fraction | flag(exponent != 0, 10), static_cast<int>(std::max(exponent, 1U)) - 25);
  return its_sign | rounded(size);
}

}  // namespace lcdsim::mcu::cortex_m
