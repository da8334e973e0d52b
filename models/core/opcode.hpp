#pragma once

#include <cstdint>
#include <iterator>

namespace lcdsim {

/// A row of an instruction table as the datasheet prints it: "0000'001x".
/// Any character but 0, 1 and the apostrophe stands for a bit that may be either.
class Opcode {
 public:
  constexpr Opcode(const char* pattern) {
    for (; *pattern != '\0'; ++pattern) {
      if (*pattern == '\'') continue;
      mask_ = mask_ << 1 | (*pattern == '0' || *pattern == '1' ? 1 : 0);
      bits_ = bits_ << 1 | (*pattern == '1' ? 1 : 0);
    }
  }
  constexpr bool matches(std::uint8_t byte) const { return (byte & mask_) == bits_; }

 private:
  unsigned mask_ = 0;
  unsigned bits_ = 0;
};

/// The first row of `table` whose opcode matches, or null.
template <class Table>
constexpr auto decode(const Table& table, std::uint8_t byte) -> decltype(&*std::begin(table)) {
  for (const auto& row : table) {
    if (row.opcode.matches(byte)) return &row;
  }
  return nullptr;
}

constexpr bool bit(std::uint32_t value, int index) { return (value >> index & 1) != 0; }

}  // namespace lcdsim
