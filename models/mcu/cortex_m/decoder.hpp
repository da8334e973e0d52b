#pragma once

#include <string_view>

#include <lcdsim/buses/core/span.hpp>
#include <lcdsim/models/mcu/core/pattern.hpp>

#include "timing.hpp"

namespace lcdsim::mcu::cortex_m {

class Cpu;

/// Two more than the architecture has stand for operands that an encoding lacks.
enum Register : std::uint8_t { sp = 13, lr, pc, discard, zero, register_count };

enum class Shift : std::uint8_t { Lsl, Lsr, Asr, Ror, Rrx };

struct Instruction {
  using Action = void (*)(Cpu&, const Instruction&);

  Action run = nullptr;
  Word imm = 0;
  std::uint8_t d = discard, n = zero, m = zero, a = zero;
  Shift shift = Shift::Lsl;
  std::uint8_t amount = 0;
  /// Most 16-bit encodings set the flags only outside an IT block.
  bool is_quiet_in_it = false;
  std::uint8_t size = 0;
  std::uint8_t cycles = 0;  ///< as decoded, only those beyond its Cost
  std::uint8_t slack = 0;   ///< the cycles more that the slow end takes
};

/// The fields of one instruction, by the letters of its pattern.
struct Fields {
  const Pattern& pattern;
  Word word, address;

  bool has(char letter) const { return pattern.count(letter) > 0; }
  Word operator[](char letter) const { return pattern.field(letter, word); }
  bool is(char letter) const { return (*this)[letter] != 0; }
};

/// An encoding of the ARMv7-M Architecture Reference Manual, chapter A7.
///
/// The letters d, n, m and a are those registers, r is both d and n, and i is the immediate.
/// `decode` sees to the rest. It leaves `run` null where the manual says SEE or UNDEFINED.
struct Encoding {
  Pattern pattern;
  std::string_view name;
  void (*decode)(Instruction&, const Fields&);
  Cost cost = cost::simple;
};

/// The decoder for an encoding that needs no more than its letters.
template <Instruction::Action Run>
void just(Instruction& in, const Fields& /*fields*/) {
  in.run = Run;
}

Span<Encoding> thumb16_encodings();
Span<Encoding> thumb32_encodings();
Span<Encoding> dsp_encodings();
Span<Encoding> fpu_encodings();

constexpr bool is_wide(Word first_halfword) { return first_halfword >= 0xE800; }

struct Decoded {
  Instruction instruction;
  const Encoding* encoding;  ///< null if it is undefined
};

/// A 32-bit `word` has its first halfword on top.
Decoded decode(Word word, Word address, Core core);

}  // namespace lcdsim::mcu::cortex_m
