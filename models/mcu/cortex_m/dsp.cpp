// The DSP extension, which makes an ARMv7E-M: Architecture Reference Manual, A5.3.

#include <cstdlib>

#include "data_processing.hpp"

namespace lcdsim::mcu::cortex_m {
namespace {

using std::int16_t, std::int32_t, std::int64_t, std::int8_t, std::uint16_t, std::uint8_t;

template <class T>
int64_t lane(Word word, unsigned index) {
  return static_cast<T>(word >> (8 * sizeof(T) * index));
}

int64_t signed_word(Word word) { return static_cast<int32_t>(word); }
Word halves(Word high, Word low) { return high << 16 | (low & 0xFFFF); }

/// For an encoding whose Ra or Rn is 15 where it adds nothing.
template <Instruction::Action Run>
void optional_sum(Instruction& in, const Fields& /*fields*/) {
  in.run = Run;
  if (in.a == pc) in.a = zero;
  if (in.n == pc) in.n = zero;
}

// ---- Parallel addition and subtraction.

enum Result : uint8_t { Modulo, Saturating, Halving };

/// Bit n of `Subtracts` is for lane n. `imm` is the Result.
template <class T, unsigned Subtracts, bool Exchanges>
void add_lanes(Cpu& cpu, const Instruction& in) {
  constexpr unsigned width = 8 * sizeof(T);
  const Word second = rotated_right(cpu.r[in.m], Exchanges ? 16 : 0);
  Word result = 0, ge = 0;
  for (unsigned index = 0; index < 32 / width; ++index) {
    const bool subtracts = bit(Subtracts, index);
    const int64_t sum = lane<T>(cpu.r[in.n], index) + (subtracts ? -1 : 1) * lane<T>(second, index);
    bool ignored = false;
    const Word value = in.imm == Saturating ? saturated<std::is_signed_v<T>>(sum, width, ignored)
                                            : static_cast<Word>(in.imm == Halving ? sum >> 1 : sum);
    result |= (value & ones(width)) << (width * index);
    if (sum >= (std::is_signed_v<T> || subtracts ? 0 : 1 << width))
      ge |= ones(sizeof(T)) << (sizeof(T) * index);
  }
  cpu.r[in.d] = result;
  if (in.imm == Modulo) cpu.ge = static_cast<uint8_t>(ge);
}

template <class T, unsigned Subtracts, bool Exchanges = false>
void parallel(Instruction& in, const Fields& fields) {
  if (in.imm > Halving) return;
  in.run = fields.is('U') ? add_lanes<std::make_unsigned_t<T>, Subtracts, Exchanges>
                          : add_lanes<T, Subtracts, Exchanges>;
}

void sel(Cpu& cpu, const Instruction& in) {
  Word mask = 0;
  for (unsigned index = 0; index < 4; ++index) mask |= bit(cpu.ge, index) ? 0xFFU << 8 * index : 0;
  cpu.r[in.d] = merged(cpu.r[in.m], mask, cpu.r[in.n]);
}

void usada8(Cpu& cpu, const Instruction& in) {
  int64_t sum = cpu.r[in.a];
  for (unsigned index = 0; index < 4; ++index)
    sum += std::abs(lane<uint8_t>(cpu.r[in.n], index) - lane<uint8_t>(cpu.r[in.m], index));
  cpu.r[in.d] = static_cast<Word>(sum);
}

// ---- Saturation and packing.

template <int Sign, int Factor>
void qadd(Cpu& cpu, const Instruction& in) {
  const Word second = saturated<true>(Factor * signed_word(cpu.r[in.n]), 32, cpu.q);
  cpu.r[in.d] = saturated<true>(signed_word(cpu.r[in.m]) + Sign * signed_word(second), 32, cpu.q);
}

template <bool IsSigned>
void sat16(Cpu& cpu, const Instruction& in) {
  const auto half = [&](unsigned index) {
    return saturated<IsSigned>(lane<int16_t>(cpu.r[in.n], index), in.imm + flag(IsSigned, 0),
                               cpu.q);
  };
  cpu.r[in.d] = halves(half(1), half(0));
}

template <class T>
void extend16(Cpu& cpu, const Instruction& in) {
  const Word bytes = rotated_right(cpu.r[in.m], 8 * in.imm), sum = cpu.r[in.n];
  cpu.r[in.d] = halves((sum >> 16) + lane<T>(bytes, 2), sum + lane<T>(bytes, 0));
}

void pack(Instruction& in, const Fields& fields) {
  decode_shift(in, 2 * fields['y'], in.imm);
  in.imm = fields.is('y') ? 0x0000FFFF : 0xFFFF0000;
  in.run = [](Cpu& cpu, const Instruction& pkh) {
    cpu.r[pkh.d] = merged(cpu.r[pkh.n], pkh.imm, shifted(cpu, cpu.r[pkh.m], pkh));
  };
}

// ---- Multiplication. `imm` picks the halves, or says to exchange them or to round.

using Product = int64_t (*)(Word n, Word m, Word imm);

int64_t of_halves(Word n, Word m, Word imm) {
  return lane<int16_t>(n, imm >> 1) * lane<int16_t>(m, imm & 1);
}
int64_t of_word_and_half(Word n, Word m, Word imm) {
  return signed_word(n) * lane<int16_t>(m, imm) >> 16;
}
template <int Sign>
int64_t of_both_halves(Word n, Word m, Word imm) {
  return of_halves(n, m, imm) + Sign * of_halves(n, m, imm ^ 3);
}

template <Product Of>
void accumulate(Cpu& cpu, const Instruction& in) {
  const int64_t sum = Of(cpu.r[in.n], cpu.r[in.m], in.imm) + signed_word(cpu.r[in.a]);
  cpu.r[in.d] = static_cast<Word>(sum);
  if (sum != signed_word(cpu.r[in.d])) cpu.q = true;
}

template <Product Of>
void accumulate_long(Cpu& cpu, const Instruction& in) {
  set_pair(cpu, in, pair_of(cpu, in) + Of(cpu.r[in.n], cpu.r[in.m], in.imm));
}

template <int Sign>
void smmla(Cpu& cpu, const Instruction& in) {
  const auto product =
      static_cast<std::uint64_t>(Sign * signed_word(cpu.r[in.n]) * signed_word(cpu.r[in.m]));
  cpu.r[in.d] = cpu.r[in.a] + static_cast<Word>((product + (in.imm << 31)) >> 32);
}

void umaal(Cpu& cpu, const Instruction& in) {
  set_pair(cpu, in, std::uint64_t{cpu.r[in.n]} * cpu.r[in.m] + cpu.r[in.a] + cpu.r[in.d]);
}

// clang-format off
constexpr Encoding dsp_table[] = {
    {"11101 01 0110 0 nnnn  0 iii dddd ii y 0 mmmm", "PKHBT, PKHTB",     pack},
    {"11110 0 1 10010 nnnn  0 000 dddd 00 00 iiii",  "SSAT16",           just<sat16<true>>},
    {"11110 0 1 11010 nnnn  0 000 dddd 00 00 iiii",  "USAT16",           just<sat16<false>>},

    {"11111 010 0 000 nnnn  1111 dddd 1 0 ii mmmm",  "SXTAH",            just<extend<int16_t>>},
    {"11111 010 0 001 nnnn  1111 dddd 1 0 ii mmmm",  "UXTAH",            just<extend<uint16_t>>},
    {"11111 010 0 010 nnnn  1111 dddd 1 0 ii mmmm",  "SXTAB16, SXTB16",  optional_sum<extend16<int8_t>>},
    {"11111 010 0 011 nnnn  1111 dddd 1 0 ii mmmm",  "UXTAB16, UXTB16",  optional_sum<extend16<uint8_t>>},
    {"11111 010 0 100 nnnn  1111 dddd 1 0 ii mmmm",  "SXTAB",            just<extend<int8_t>>},
    {"11111 010 0 101 nnnn  1111 dddd 1 0 ii mmmm",  "UXTAB",            just<extend<uint8_t>>},

    // Each with the prefixes S, Q, SH, U, UQ and UH.
    {"11111 010 1 000 nnnn  1111 dddd 0 U ii mmmm",  "ADD8",             parallel<int8_t, 0b0000>},
    {"11111 010 1 001 nnnn  1111 dddd 0 U ii mmmm",  "ADD16",            parallel<int16_t, 0b00>},
    {"11111 010 1 010 nnnn  1111 dddd 0 U ii mmmm",  "ASX",              parallel<int16_t, 0b01, true>},
    {"11111 010 1 100 nnnn  1111 dddd 0 U ii mmmm",  "SUB8",             parallel<int8_t, 0b1111>},
    {"11111 010 1 101 nnnn  1111 dddd 0 U ii mmmm",  "SUB16",            parallel<int16_t, 0b11>},
    {"11111 010 1 110 nnnn  1111 dddd 0 U ii mmmm",  "SAX",              parallel<int16_t, 0b10, true>},

    {"11111 010 1 000 nnnn  1111 dddd 1 000 mmmm",   "QADD",             just<qadd<1, 1>>},
    {"11111 010 1 000 nnnn  1111 dddd 1 001 mmmm",   "QDADD",            just<qadd<1, 2>>},
    {"11111 010 1 000 nnnn  1111 dddd 1 010 mmmm",   "QSUB",             just<qadd<-1, 1>>},
    {"11111 010 1 000 nnnn  1111 dddd 1 011 mmmm",   "QDSUB",            just<qadd<-1, 2>>},
    {"11111 010 1 010 nnnn  1111 dddd 1 000 mmmm",   "SEL",              just<sel>},

    {"11111 0110 001 nnnn  aaaa dddd 00 ii mmmm",    "SMLAxy, SMULxy",   optional_sum<accumulate<of_halves>>},
    {"11111 0110 010 nnnn  aaaa dddd 000 i mmmm",    "SMLAD, SMUAD",     optional_sum<accumulate<of_both_halves<1>>>},
    {"11111 0110 011 nnnn  aaaa dddd 000 i mmmm",    "SMLAWy, SMULWy",   optional_sum<accumulate<of_word_and_half>>},
    {"11111 0110 100 nnnn  aaaa dddd 000 i mmmm",    "SMLSD, SMUSD",     optional_sum<accumulate<of_both_halves<-1>>>},
    {"11111 0110 101 nnnn  aaaa dddd 000 i mmmm",    "SMMLA, SMMUL",     optional_sum<smmla<1>>},
    {"11111 0110 110 nnnn  aaaa dddd 000 i mmmm",    "SMMLS",            just<smmla<-1>>},
    {"11111 0110 111 nnnn  aaaa dddd 0000 mmmm",     "USADA8, USAD8",    optional_sum<usada8>},
    {"11111 0111 100 nnnn  aaaa dddd 10 ii mmmm",    "SMLALxy",          just<accumulate_long<of_halves>>},
    {"11111 0111 100 nnnn  aaaa dddd 110 i mmmm",    "SMLALD",           just<accumulate_long<of_both_halves<1>>>},
    {"11111 0111 101 nnnn  aaaa dddd 110 i mmmm",    "SMLSLD",           just<accumulate_long<of_both_halves<-1>>>},
    {"11111 0111 110 nnnn  aaaa dddd 0110 mmmm",     "UMAAL",            just<umaal>},
};
// clang-format on

}  // namespace

Span<Encoding> dsp_encodings() { return dsp_table; }

}  // namespace lcdsim::mcu::cortex_m
