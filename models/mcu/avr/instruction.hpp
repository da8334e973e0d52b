#pragma once

#include <cstdint>

namespace lcdsim::mcu::avr {

/// The mnemonics of the AVR Instruction Set Manual, without those that are only other names.
enum class Op : std::uint8_t {
  // clang-format off
  NotDecoded, Invalid, PastTheEnd,
  Add, Adc, Adiw, Sub, Subi, Sbc, Sbci, Sbiw, And, Andi, Or, Ori, Eor, Com, Neg, Inc, Dec,
  Mul, Muls, Mulsu, Fmul, Fmuls, Fmulsu,
  Rjmp, Ijmp, Eijmp, Jmp, Rcall, Icall, Eicall, Call, Ret, Reti,
  Cpse, Cp, Cpc, Cpi, Sbrc, Sbrs, Sbic, Sbis, Brbs, Brbc,
  Mov, Movw, Ldi, Lds, Ldd, LdInc, LdDec, Sts, Std, StInc, StDec, Lpm, Elpm, Spm, In, Out, Push, Pop,
  Lsr, Ror, Asr, Swap, Sbi, Cbi, Bst, Bld, Bset, Bclr, Nop, Sleep, Wdr,
  // Cases of the above that the CPU has a short cut for.
  Breq, Brne, Brcs, Brcc, Cli, InSreg, OutSreg,
  Spin,       ///< an RJMP to itself
  Countdown,  ///< the BRNE of a loop that only counts down
  // clang-format on
};

struct Instruction {
  Op op = Op::NotDecoded;
  std::uint8_t d = 0;  ///< the register that is read or written
  std::uint8_t r = 0;  ///< a second register or a pointer, or a bit as a mask
  /// A constant, a displacement, an address in data space or in words of flash, a jump in words
  /// from the next instruction, or the step of LPM's pointer.
  std::int32_t k = 0;
};

/// The low registers of the pointers.
constexpr std::uint8_t X = 26, Y = 28, Z = 30;

constexpr bool has_second_word(std::uint16_t opcode) {
  return (opcode & 0xFC0F) == 0x9000 || (opcode & 0xFE0C) == 0x940C;
}

/// Gives none of the short cuts.
Instruction decode(std::uint16_t opcode, std::uint16_t second_word);

}  // namespace lcdsim::mcu::avr
