// What the 16-bit and the 32-bit encodings of the arithmetic instructions share.

#pragma once

#include "cpu.hpp"

namespace lcdsim::mcu::cortex_m {

/// The manual's Shift_C().
inline Word shifted(Word value, Shift shift, unsigned amount, bool& carry) {
  if (amount == 0) return value;
  if (shift == Shift::Lsl) {
    const std::uint64_t wide = std::uint64_t{value} << std::min(amount, 33U);
    carry = (wide >> 32 & 1) != 0;
    return static_cast<Word>(wide);
  }
  if (shift == Shift::Ror) {
    carry = bit(value, (amount - 1) & 31);
    return rotated_right(value, amount);
  }
  const std::int64_t above = shift == Shift::Asr            ? -std::int64_t{bit(value, 31)}
                             : shift == Shift::Rrx && carry ? 1
                                                            : 0;
  const std::int64_t almost =
      (above * (std::int64_t{1} << 32) | value) >> (std::min(amount, 33U) - 1);
  carry = (almost & 1) != 0;
  return static_cast<Word>(almost >> 1);
}

inline Word shifted(const Cpu& cpu, Word value, const Instruction& in) {
  bool carry = cpu.c;
  return shifted(value, in.shift, in.amount, carry);
}

/// The manual's DecodeImmShift().
inline void decode_shift(Instruction& in, Word type, Word amount) {
  in.shift = static_cast<Shift>(type);
  in.amount = static_cast<std::uint8_t>(amount);
  if (amount != 0 || in.shift == Shift::Lsl) return;
  in.amount = in.shift == Shift::Ror ? 1 : 32;
  if (in.shift == Shift::Ror) in.shift = Shift::Rrx;
}

/// MOV and MVN are ORR and ORN with `zero`; the comparisons put their result in `discard`.
enum Operation : std::uint8_t { And, Bic, Orr, Orn, Eor, Add, Adc, Sbc, Sub, Rsb };

/// The second operand. An immediate that was rotated, by `amount`, gives the carry.
enum Operand : std::uint8_t { Immediate, Plain, Shifted, ShiftedByRegister };

template <Operation Op, Operand Kind, bool SetsFlags>
void operate(Cpu& cpu, const Instruction& in) {
  bool carry = cpu.c;
  Word a = cpu.r[in.n], b = Kind == Immediate ? in.imm : cpu.r[in.m], result = 0;
  if (Kind == Immediate && in.amount != 0) carry = bit(b, 31);
  if (Kind == Shifted) b = shifted(b, in.shift, in.amount, carry);
  if (Kind == ShiftedByRegister) b = shifted(std::exchange(a, 0), in.shift, b & 0xFF, carry);
  if (Op == Bic || Op == Orn || Op == Sbc || Op == Sub) b = ~b;
  if (Op == Rsb) a = ~a;
  if constexpr (Op >= Add) {
    const std::uint64_t sum = std::uint64_t{a} + b + (Op == Adc || Op == Sbc ? cpu.c : Op != Add);
    result = static_cast<Word>(sum);
    carry = sum >> 32 != 0;
    if (SetsFlags) cpu.v = bit((a ^ result) & (b ^ result), 31);
  } else {
    result = Op == Eor ? a ^ b : Op >= Orr ? a | b : a & b;
  }
  cpu.r[in.d] = result;
  if (!SetsFlags) return;
  cpu.n = bit(result, 31);
  cpu.z = result == 0;
  cpu.c = carry;
}

/// SXTB, UXTAH and the like.
template <class T>
void extend(Cpu& cpu, const Instruction& in) {
  cpu.r[in.d] =
      cpu.r[in.n] + static_cast<Word>(static_cast<T>(rotated_right(cpu.r[in.m], 8 * in.imm)));
}

inline void rev(Cpu& cpu, const Instruction& in) { cpu.r[in.d] = __builtin_bswap32(cpu.r[in.m]); }
inline void rev16(Cpu& cpu, const Instruction& in) {
  cpu.r[in.d] = rotated_right(__builtin_bswap32(cpu.r[in.m]), 16);
}
inline void revsh(Cpu& cpu, const Instruction& in) {
  cpu.r[in.d] = sign_extended(__builtin_bswap32(cpu.r[in.m]) >> 16, 16);
}

/// The manual's SignedSatQ() and UnsignedSatQ().
template <bool IsSigned>
Word saturated(std::int64_t value, unsigned width, bool& has_saturated) {
  const std::int64_t max = ones(IsSigned ? width - 1 : width), min = IsSigned ? -max - 1 : 0;
  has_saturated = has_saturated || value < min || value > max;
  return static_cast<Word>(std::clamp(value, min, max));
}

/// The 64 bits of a long multiply, whose RdLo is `a` and RdHi `d`.
inline std::uint64_t pair_of(const Cpu& cpu, const Instruction& in) {
  return std::uint64_t{cpu.r[in.d]} << 32 | cpu.r[in.a];
}
inline void set_pair(Cpu& cpu, const Instruction& in, std::uint64_t value) {
  cpu.r[in.a] = static_cast<Word>(value);
  cpu.r[in.d] = static_cast<Word>(value >> 32);
}

/// Makes the offset count from Align(PC, 4), if the base is the PC.
inline void align_pc(Instruction& in, const Fields& fields) {
  if (in.n == pc) in.imm -= fields.address & 2;
}

}  // namespace lcdsim::mcu::cortex_m
