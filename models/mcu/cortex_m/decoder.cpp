#include "decoder.hpp"

namespace lcdsim::mcu::cortex_m {
namespace {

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

Decoded decode(Word word, Word address, Core core) {
  const Span<Encoding> tables[] = {thumb16_encodings(), thumb32_encodings(), dsp_encodings(),
                                   fpu_encodings()};
  for (const Span<Encoding>& table : Span<Span<Encoding>>(tables, core == Core::M3 ? 2 : 4)) {
    for (const Encoding& encoding : table) {
      if (!encoding.pattern.matches(word)) continue;
      const Fields fields{encoding.pattern, word, address};
      Instruction in = with_operands(fields);
      encoding.decode(in, fields);
      if (in.run != nullptr) return {in, &encoding};
    }
  }
  return {{}, nullptr};
}

}  // namespace lcdsim::mcu::cortex_m
