#pragma once

#include <cstdint>

namespace lcdsim::mcu {

using Word = std::uint32_t;

constexpr Word ones(unsigned count) { return static_cast<Word>((std::uint64_t{1} << count) - 1); }
constexpr bool bit(Word word, unsigned index) { return (word >> index & 1) != 0; }
constexpr Word bits(Word word, unsigned high, unsigned low) {
  return word >> low & ones(high - low + 1);
}
constexpr Word flag(bool is_set, unsigned index) { return Word{is_set} << index; }
/// `word`, with the bits of `mask` from `from`.
constexpr Word merged(Word word, Word mask, Word from) { return (word & ~mask) | (from & mask); }
constexpr std::int32_t sign_extended(Word word, unsigned width) {
  return static_cast<std::int32_t>(word << (32 - width)) >> (32 - width);
}
constexpr Word rotated_right(Word word, unsigned amount) {
  return word >> (amount & 31) | word << (-amount & 31);
}

}  // namespace lcdsim::mcu
