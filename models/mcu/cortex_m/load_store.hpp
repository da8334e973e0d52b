// What the 16-bit and the 32-bit encodings of loads and stores share. Rt is `d`.

#pragma once

#include "cpu.hpp"

namespace lcdsim::mcu::cortex_m {

enum Addressing : std::uint8_t { Offset, Indexed, PreIndexed, PostIndexed };

template <Addressing Mode>
Word address_of(const Cpu& cpu, const Instruction& in) {
  return cpu.r[in.n] + (Mode == Indexed ? cpu.r[in.m] << in.imm : Mode == PostIndexed ? 0 : in.imm);
}

inline Word aligned(Word address, Word size = 4) {
  if (address % size != 0) throw Fault{Fault::Unaligned, address};
  return address;
}

template <class T, Addressing Mode, bool ToPc = false>
void load(Cpu& cpu, const Instruction& in) {
  cpu.pipeline(in);
  // NOLINTNEXTLINE(bugprone-signed-char-misuse): LDRSB extends the sign
  const auto value = static_cast<Word>(cpu.load<T>(address_of<Mode>(cpu, in)));
  if (Mode >= PreIndexed) cpu.r[in.n] += in.imm;
  if (ToPc) return cpu.branch_exchange(value);
  cpu.r[in.d] = value;
}

template <class T, Addressing Mode>
void store(Cpu& cpu, const Instruction& in) {
  cpu.store(address_of<Mode>(cpu, in), static_cast<T>(cpu.r[in.d]));
  if (Mode >= PreIndexed) cpu.r[in.n] += in.imm;
}

/// The list is `imm`, and `amount` its bytes. The new base goes to `d`.
template <bool Loads, bool Decrements>
void transfer_list(Cpu& cpu, const Instruction& in) {
  const Word base = aligned(cpu.r[in.n]), end = Decrements ? base - in.amount : base + in.amount;
  Word address = Decrements ? end : base;
  for (Word rest = in.imm & ones(pc); rest != 0; rest &= rest - 1, address += 4) {
    Word& value = cpu.r[__builtin_ctz(rest)];
    if (Loads) value = cpu.load<Word>(address);
    if (!Loads) cpu.store(address, value);
  }
  const bool returns = Loads && bit(in.imm, pc);
  const Word target = returns ? cpu.load<Word>(address) : 0;
  cpu.r[in.d] = end;
  if (returns) cpu.branch_exchange(target);
}

template <bool Loads, bool Decrements>
void decode_list(Instruction& in, Word list, bool writes_back) {
  in.run = transfer_list<Loads, Decrements>;
  in.imm = list;
  in.cycles = static_cast<std::uint8_t>(__builtin_popcount(list));
  in.amount = 4 * in.cycles;
  in.d = writes_back && !(Loads && bit(list, in.n)) ? in.n : std::uint8_t{discard};
}

}  // namespace lcdsim::mcu::cortex_m
