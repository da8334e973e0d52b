#include "decoder.hpp"

#include <lcdsim/buses/core/error.hpp>

namespace lcdsim::mcu::cortex_m {
namespace {

struct Matcher {
  Word mask = 0, value = 0;
  const Encoding* encoding = nullptr;
};

std::vector<Matcher> matchers_of(std::initializer_list<Span<Encoding>> tables) {
  std::vector<Matcher> matchers;
  for (const Span<Encoding>& table : tables) {
    for (const Encoding& encoding : table) {
      // The upper half of a 16-bit instruction is zero.
      Matcher matcher{~Word{0}, 0, &encoding};
      int width = 0;
      for (const char letter : encoding.pattern) {
        if (letter == ' ') continue;
        matcher.mask = matcher.mask << 1 | flag(letter == '0' || letter == '1', 0);
        matcher.value = matcher.value << 1 | flag(letter == '1', 0);
        ++width;
      }
      ensure(width == 16 || width == 32, "a pattern has 16 or 32 bits");
      matchers.push_back(matcher);
    }
  }
  return matchers;
}

Instruction with_operands(const Fields& fields) {
  Instruction in;
  const auto take = [&](char letter, std::uint8_t& index) {
    if (fields.has(letter)) index = static_cast<std::uint8_t>(fields[letter]);
  };
  take('d', in.d);
  take('r', in.d);
  take('n', in.n);
  take('r', in.n);
  take('m', in.m);
  take('a', in.a);
  in.imm = fields['i'];
  return in;
}

}  // namespace

Word Fields::operator[](char letter) const {
  Word value = 0;
  unsigned from = 0, to = 0;
  for (auto each = pattern.rbegin(); each != pattern.rend(); ++each) {
    if (*each == letter) value |= flag(bit(word, from), to++);
    if (*each != ' ') ++from;
  }
  return value;
}

Decoded decode(Word word, Word address, Core core) {
  static const auto of_m3 = matchers_of({thumb16_encodings(), thumb32_encodings()});
  static const auto of_m4 =
      matchers_of({thumb16_encodings(), thumb32_encodings(), dsp_encodings(), fpu_encodings()});
  for (const auto& [mask, value, encoding] : core == Core::M3 ? of_m3 : of_m4) {
    if ((word & mask) != value) continue;
    const Fields fields{encoding->pattern, word, address};
    Instruction in = with_operands(fields);
    encoding->decode(in, fields);
    if (in.run != nullptr) return {in, encoding};
  }
  return {{}, nullptr};
}

}  // namespace lcdsim::mcu::cortex_m
