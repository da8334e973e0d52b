#pragma once

#include <algorithm>
#include <string_view>

#include <lcdsim/buses/core/error.hpp>

#include "bits.hpp"

namespace lcdsim::mcu {

/// An opcode as a manual writes it, such as "0000 11rd dddd rrrr": fixed bits, and operands'
/// letters.
struct Pattern {
  constexpr Pattern(const char* letters) : text(letters) {
    for (const char letter : text) {
      if (letter == ' ') continue;
      mask = mask << 1 | flag(letter == '0' || letter == '1', 0);
      value = value << 1 | flag(letter == '1', 0);
      ++width;
    }
    ensure(width == 16 || width == 32, "a pattern has 16 or 32 bits");
  }

  constexpr bool matches(Word word) const { return (word & mask) == value; }
  auto count(char letter) const { return std::count(text.begin(), text.end(), letter); }
  /// All bits with that letter, joined; 0 if there are none.
  Word field(char letter, Word word) const {
    Word joined = 0;
    unsigned from = 0, to = 0;
    for (auto each = text.rbegin(); each != text.rend(); ++each) {
      if (*each == letter) joined |= flag(bit(word, from), to++);
      if (*each != ' ') ++from;
    }
    return joined;
  }

  std::string_view text;
  Word mask = ~Word{0}, value = 0;  ///< the upper half of a 16-bit opcode is zero
  int width = 0;
};

}  // namespace lcdsim::mcu
