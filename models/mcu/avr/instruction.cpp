#include "instruction.hpp"

#include <lcdsim/models/mcu/core/pattern.hpp>

namespace lcdsim::mcu::avr {
namespace {

/// What an opcode's fields mean.
enum class Form : std::uint8_t {
  Plain,
  Upper,      ///< the registers count from R16
  Pairs,      ///< and here in steps of two
  LastPairs,  ///< and here so from R24
  Io,         ///< k is an I/O address
  Signed,     ///< k is a jump
  Long,       ///< k goes on in the second word
};

struct Row {
  Pattern pattern;
  Op op;
  Form form = Form::Plain;
  std::uint8_t pointer = 0;
};

constexpr Row rows[] = {
    // clang-format off
    {"0000 0000 0000 0000", Op::Nop},
    {"0000 0001 dddd rrrr", Op::Movw, Form::Pairs},
    {"0000 0010 dddd rrrr", Op::Muls, Form::Upper},
    {"0000 0011 0ddd 0rrr", Op::Mulsu, Form::Upper},
    {"0000 0011 0ddd 1rrr", Op::Fmul, Form::Upper},
    {"0000 0011 1ddd 0rrr", Op::Fmuls, Form::Upper},
    {"0000 0011 1ddd 1rrr", Op::Fmulsu, Form::Upper},
    {"0000 01rd dddd rrrr", Op::Cpc},
    {"0000 10rd dddd rrrr", Op::Sbc},
    {"0000 11rd dddd rrrr", Op::Add},
    {"0001 00rd dddd rrrr", Op::Cpse},
    {"0001 01rd dddd rrrr", Op::Cp},
    {"0001 10rd dddd rrrr", Op::Sub},
    {"0001 11rd dddd rrrr", Op::Adc},
    {"0010 00rd dddd rrrr", Op::And},
    {"0010 01rd dddd rrrr", Op::Eor},
    {"0010 10rd dddd rrrr", Op::Or},
    {"0010 11rd dddd rrrr", Op::Mov},
    {"0011 kkkk dddd kkkk", Op::Cpi, Form::Upper},
    {"0100 kkkk dddd kkkk", Op::Sbci, Form::Upper},
    {"0101 kkkk dddd kkkk", Op::Subi, Form::Upper},
    {"0110 kkkk dddd kkkk", Op::Ori, Form::Upper},
    {"0111 kkkk dddd kkkk", Op::Andi, Form::Upper},
    {"10k0 kk0d dddd 0kkk", Op::Ldd, Form::Plain, Z},
    {"10k0 kk0d dddd 1kkk", Op::Ldd, Form::Plain, Y},
    {"10k0 kk1d dddd 0kkk", Op::Std, Form::Plain, Z},
    {"10k0 kk1d dddd 1kkk", Op::Std, Form::Plain, Y},
    {"1001 000d dddd 0000", Op::Lds, Form::Long},
    {"1001 000d dddd 0001", Op::LdInc, Form::Plain, Z},
    {"1001 000d dddd 0010", Op::LdDec, Form::Plain, Z},
    {"1001 000d dddd 010k", Op::Lpm},
    {"1001 000d dddd 011k", Op::Elpm},
    {"1001 000d dddd 1001", Op::LdInc, Form::Plain, Y},
    {"1001 000d dddd 1010", Op::LdDec, Form::Plain, Y},
    {"1001 000d dddd 1100", Op::Ldd, Form::Plain, X},
    {"1001 000d dddd 1101", Op::LdInc, Form::Plain, X},
    {"1001 000d dddd 1110", Op::LdDec, Form::Plain, X},
    {"1001 000d dddd 1111", Op::Pop},
    {"1001 001d dddd 0000", Op::Sts, Form::Long},
    {"1001 001d dddd 0001", Op::StInc, Form::Plain, Z},
    {"1001 001d dddd 0010", Op::StDec, Form::Plain, Z},
    {"1001 001d dddd 1001", Op::StInc, Form::Plain, Y},
    {"1001 001d dddd 1010", Op::StDec, Form::Plain, Y},
    {"1001 001d dddd 1100", Op::Std, Form::Plain, X},
    {"1001 001d dddd 1101", Op::StInc, Form::Plain, X},
    {"1001 001d dddd 1110", Op::StDec, Form::Plain, X},
    {"1001 001d dddd 1111", Op::Push},
    {"1001 010d dddd 0000", Op::Com},
    {"1001 010d dddd 0001", Op::Neg},
    {"1001 010d dddd 0010", Op::Swap},
    {"1001 010d dddd 0011", Op::Inc},
    {"1001 010d dddd 0101", Op::Asr},
    {"1001 010d dddd 0110", Op::Lsr},
    {"1001 010d dddd 0111", Op::Ror},
    {"1001 010d dddd 1010", Op::Dec},
    {"1001 010k kkkk 110k", Op::Jmp, Form::Long},
    {"1001 010k kkkk 111k", Op::Call, Form::Long},
    {"1001 0100 0bbb 1000", Op::Bset},
    {"1001 0100 1bbb 1000", Op::Bclr},
    {"1001 0100 0000 1001", Op::Ijmp},
    {"1001 0100 0001 1001", Op::Eijmp},
    {"1001 0101 0000 1000", Op::Ret},
    {"1001 0101 0000 1001", Op::Icall},
    {"1001 0101 0001 1000", Op::Reti},
    {"1001 0101 0001 1001", Op::Eicall},
    {"1001 0101 1000 1000", Op::Sleep},
    {"1001 0101 1001 1000", Op::Nop},  // BREAK, without a debugger
    {"1001 0101 1010 1000", Op::Wdr},
    {"1001 0101 1100 1000", Op::Lpm},
    {"1001 0101 1101 1000", Op::Elpm},
    {"1001 0101 1110 1000", Op::Spm},
    {"1001 0110 kkdd kkkk", Op::Adiw, Form::LastPairs},
    {"1001 0111 kkdd kkkk", Op::Sbiw, Form::LastPairs},
    {"1001 1000 kkkk kbbb", Op::Cbi, Form::Io},
    {"1001 1001 kkkk kbbb", Op::Sbic, Form::Io},
    {"1001 1010 kkkk kbbb", Op::Sbi, Form::Io},
    {"1001 1011 kkkk kbbb", Op::Sbis, Form::Io},
    {"1001 11rd dddd rrrr", Op::Mul},
    {"1011 0kkd dddd kkkk", Op::In, Form::Io},
    {"1011 1kkd dddd kkkk", Op::Out, Form::Io},
    {"1100 kkkk kkkk kkkk", Op::Rjmp, Form::Signed},
    {"1101 kkkk kkkk kkkk", Op::Rcall, Form::Signed},
    {"1110 kkkk dddd kkkk", Op::Ldi, Form::Upper},
    {"1111 00kk kkkk kbbb", Op::Brbs, Form::Signed},
    {"1111 01kk kkkk kbbb", Op::Brbc, Form::Signed},
    {"1111 100d dddd 0bbb", Op::Bld},
    {"1111 101d dddd 0bbb", Op::Bst},
    {"1111 110d dddd -bbb", Op::Sbrc},
    {"1111 111d dddd -bbb", Op::Sbrs},  // as erased flash is
    // clang-format on
};

}  // namespace

Instruction decode(std::uint16_t opcode, std::uint16_t second_word) {
  for (const auto& [pattern, op, form, pointer] : rows) {
    if (!pattern.matches(opcode)) continue;
    const auto register_in = [&, &letters = pattern, set = form](char letter) {
      const Word number = letters.field(letter, opcode);
      return static_cast<std::uint8_t>(set == Form::Upper       ? 16 + number
                                       : set == Form::Pairs     ? 2 * number
                                       : set == Form::LastPairs ? 24 + 2 * number
                                                                : number);
    };
    const auto k = static_cast<std::int32_t>(pattern.field('k', opcode));
    Instruction result{op, register_in('d'), pointer != 0 ? pointer : register_in('r'), k};
    if (pattern.count('b') > 0) result.r = 1 << pattern.field('b', opcode);
    if (form == Form::Io) result.k += 0x20;
    if (form == Form::Signed) result.k -= 2 * k & 1 << pattern.count('k');
    if (form == Form::Long) result.k = k << 16 | second_word;
    return result;
  }
  return {Op::Invalid};
}

}  // namespace lcdsim::mcu::avr
