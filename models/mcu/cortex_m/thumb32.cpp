// The 32-bit instructions of every ARMv7-M: Architecture Reference Manual, A5.3.

#include "control_flow.hpp"
#include "data_processing.hpp"
#include "load_store.hpp"

namespace lcdsim::mcu::cortex_m {
namespace {

using std::int16_t, std::int32_t, std::int8_t, std::uint16_t, std::uint8_t;

// ---- Data processing.

template <Operation Op, Operand Kind>
void with_flags(Instruction& in, const Fields& fields) {
  in.run = fields.is('S') ? operate<Op, Kind, true> : operate<Op, Kind, false>;
  if (in.d == pc) in.d = discard;
  if (in.n == pc) in.n = zero;
}

/// The manual's ThumbExpandImm_C().
template <Operation Op>
void modified(Instruction& in, const Fields& fields) {
  constexpr Word repeats[] = {1, 0x00010001, 0x01000100, 0x01010101};
  in.amount = static_cast<uint8_t>(in.imm >> 10 != 0 ? in.imm >> 7 : 0);
  in.imm = in.amount != 0 ? rotated_right(0x80 | (in.imm & 0x7F), in.amount)
                          : (in.imm & 0xFF) * repeats[in.imm >> 8];
  with_flags<Op, Immediate>(in, fields);
}

template <Operation Op>
void shifted_register(Instruction& in, const Fields& fields) {
  decode_shift(in, fields['y'], in.imm);
  in.amount == 0 ? with_flags<Op, Plain>(in, fields) : with_flags<Op, Shifted>(in, fields);
}

void shift_by_register(Instruction& in, const Fields& fields) {
  in.shift = static_cast<Shift>(fields['y']);
  with_flags<Orr, ShiftedByRegister>(in, fields);
}

template <int Sign>
void add_wide(Instruction& in, const Fields& fields) {
  in.run = operate<Add, Immediate, false>;
  in.imm *= Sign;
  align_pc(in, fields);
}

void movt(Cpu& cpu, const Instruction& in) { cpu.r[in.d] = in.imm << 16 | (cpu.r[in.d] & 0xFFFF); }

template <Instruction::Action Run>
void move_wide(Instruction& in, const Fields& fields) {
  in.run = Run;
  in.imm = fields['j'] << 12 | in.imm;
}

template <bool IsSigned>
void saturate(Instruction& in, const Fields& fields) {
  if (fields.is('y') && in.imm == 0) return;
  decode_shift(in, 2 * fields['y'], in.imm);
  in.imm = fields['w'] + flag(IsSigned, 0);
  in.run = [](Cpu& cpu, const Instruction& sat) {
    cpu.r[sat.d] =
        saturated<IsSigned>(static_cast<int32_t>(shifted(cpu, cpu.r[sat.n], sat)), sat.imm, cpu.q);
  };
}

template <bool IsSigned>
void extract(Instruction& in, const Fields& fields) {
  in.amount = static_cast<uint8_t>(fields['w'] + 1);
  in.run = [](Cpu& cpu, const Instruction& bfx) {
    const Word field = cpu.r[bfx.n] >> bfx.imm;
    cpu.r[bfx.d] = IsSigned ? sign_extended(field, bfx.amount) : field & ones(bfx.amount);
  };
}

void insert(Instruction& in, const Fields& fields) {
  if (in.n == pc) in.n = zero;
  in.amount = static_cast<uint8_t>(in.imm);
  in.imm = ones(fields['w'] + 1) & ~ones(in.amount);
  in.run = [](Cpu& cpu, const Instruction& bfi) {
    cpu.r[bfi.d] = merged(cpu.r[bfi.d], bfi.imm, cpu.r[bfi.n] << bfi.amount);
  };
}

void rbit(Cpu& cpu, const Instruction& in) {
  Word reversed = 0;
  for (unsigned index = 0; index < 32; ++index)
    reversed |= flag(bit(cpu.r[in.m], index), 31 - index);
  cpu.r[in.d] = reversed;
}

void clz(Cpu& cpu, const Instruction& in) {
  cpu.r[in.d] = cpu.r[in.m] != 0 ? __builtin_clz(cpu.r[in.m]) : 32;
}

template <int Sign>
void mla(Cpu& cpu, const Instruction& in) {
  cpu.r[in.d] = cpu.r[in.a] + Sign * cpu.r[in.n] * cpu.r[in.m];
}

template <class T, bool Accumulates>
void multiply_long(Cpu& cpu, const Instruction& in) {
  const auto wide = [&](uint8_t index) {
    return static_cast<std::uint64_t>(static_cast<T>(cpu.r[index]));
  };
  set_pair(cpu, in, wide(in.n) * wide(in.m) + (Accumulates ? pair_of(cpu, in) : 0));
}

template <class T>
void divide(Cpu& cpu, const Instruction& in) {
  constexpr Word div_0_trp = 1 << 4;
  const std::int64_t dividend = static_cast<T>(cpu.r[in.n]), divisor = static_cast<T>(cpu.r[in.m]);
  if (divisor == 0 && (cpu.scb.ccr & div_0_trp) != 0) throw Fault{Fault::DivideByZero};
  cpu.r[in.d] = divisor != 0 ? static_cast<Word>(dividend / divisor) : 0;
}

// ---- Loads and stores.

template <class T, bool Loads, Addressing Mode>
Instruction::Action transfer(const Instruction& in) {
  if constexpr (Loads) {
    // A byte or a halfword for the PC is a preload hint.
    return in.d != pc ? load<T, Mode> : sizeof(T) == 4 ? load<Word, Mode, true> : nop;
  } else {
    return store<T, Mode>;
  }
}

void sign_offset(Instruction& in, const Fields& fields, Word scale) {
  in.imm *= fields.has('U') && !fields.is('U') ? -scale : scale;
  align_pc(in, fields);
}

template <class T, bool Loads>
Instruction::Action addressed(const Instruction& in, const Fields& fields) {
  if (fields.has('m')) return transfer<T, Loads, Indexed>(in);
  if (!fields.is('W'))
    return fields.has('P') && !fields.is('P') ? nullptr : transfer<T, Loads, Offset>(in);
  return fields.is('P') ? transfer<T, Loads, PreIndexed>(in) : transfer<T, Loads, PostIndexed>(in);
}

/// S is the sign, and zz the size.
template <bool Loads>
void single(Instruction& in, const Fields& fields) {
  if (!fields.has('n')) in.n = pc;
  sign_offset(in, fields, 1);
  constexpr decltype(&addressed<Word, Loads>) by_type[2][4] = {
      {addressed<uint8_t, Loads>, addressed<uint16_t, Loads>, addressed<Word, Loads>},
      {addressed<int8_t, true>, addressed<int16_t, true>}};
  if (const auto choose = by_type[fields['S']][fields['z']]) in.run = choose(in, fields);
}

template <bool Loads, Addressing Mode>
void transfer_dual(Cpu& cpu, const Instruction& in) {
  const Word address = aligned(address_of<Mode>(cpu, in));
  if (Loads) {
    const Word first = cpu.load<Word>(address);
    cpu.r[in.a] = cpu.load<Word>(address + 4);
    cpu.r[in.d] = first;
  } else {
    cpu.store(address, cpu.r[in.d]);
    cpu.store(address + 4, cpu.r[in.a]);
  }
  if (Mode != Offset) cpu.r[in.n] += in.imm;
}

template <bool Loads>
void dual(Instruction& in, const Fields& fields) {
  sign_offset(in, fields, 4);
  if (fields.is('P'))
    in.run = fields.is('W') ? transfer_dual<Loads, PreIndexed> : transfer_dual<Loads, Offset>;
  if (!fields.is('P') && fields.is('W')) in.run = transfer_dual<Loads, PostIndexed>;
}

template <bool Loads, bool Decrements>
void multiple(Instruction& in, const Fields& fields) {
  decode_list<Loads, Decrements>(in, in.imm, fields.is('W'));
}

template <class T>
void ldrex(Cpu& cpu, const Instruction& in) {
  cpu.r[in.d] = cpu.load<T>(aligned(cpu.r[in.n] + 4 * in.imm, sizeof(T)));
  cpu.is_exclusive = true;
}

template <class T>
void strex(Cpu& cpu, const Instruction& in) {
  const Word address = aligned(cpu.r[in.n] + 4 * in.imm, sizeof(T));
  if (cpu.is_exclusive) cpu.store(address, static_cast<T>(cpu.r[in.a]));
  cpu.r[in.d] = flag(!std::exchange(cpu.is_exclusive, false), 0);
}

void clrex(Cpu& cpu, const Instruction& /*in*/) { cpu.is_exclusive = false; }

// ---- Branches and control.

template <class T>
void table_branch(Cpu& cpu, const Instruction& in) {
  cpu.branch(cpu.r[pc] + 2 * cpu.load<T>(cpu.r[in.n] + sizeof(T) * cpu.r[in.m]));
}

void conditional_branch(Instruction& in, const Fields& fields) {
  if (fields['c'] >= always) return;
  decode_branch(in, fields['c'], fields['S'] << 19 | fields['K'] << 18 | fields['J'] << 17 | in.imm,
                20);
}

void branch(Instruction& in, const Fields& fields) {
  const Word top = fields['S'] << 2 | (fields.is('S') ? fields['J'] : fields['J'] ^ 3);
  decode_branch(in, always, top << 21 | in.imm, 24);
}

void branch_with_link(Instruction& in, const Fields& fields) {
  branch(in, fields);
  in.run = [](Cpu& cpu, const Instruction& bl) {
    cpu.r[lr] = cpu.next_pc | 1;
    cpu.branch(cpu.r[pc] + bl.imm);
  };
}

void isb(Cpu& cpu, const Instruction& /*in*/) { cpu.branch(cpu.next_pc); }
void mrs(Cpu& cpu, const Instruction& in) { cpu.r[in.d] = cpu.read_special(in.imm); }
void msr(Cpu& cpu, const Instruction& in) {
  cpu.write_special(in.imm & 0xFF, in.imm >> 8, cpu.r[in.n]);
}

// clang-format off
constexpr Encoding thumb32_table[] = {
    {"11101 00 010 W 0 nnnn  iiiiiiiiiiiiiiii",       "STM",            multiple<false, false>},
    {"11101 00 010 W 1 nnnn  iiiiiiiiiiiiiiii",       "LDM, POP",       multiple<true, false>},
    {"11101 00 100 W 0 nnnn  iiiiiiiiiiiiiiii",       "STMDB, PUSH",    multiple<false, true>},
    {"11101 00 100 W 1 nnnn  iiiiiiiiiiiiiiii",       "LDMDB",          multiple<true, true>},

    {"11101 00 0 0 1 0 0 nnnn  aaaa dddd iiiiiiii",   "STREX",          just<strex<Word>>,     cost::exclusive},
    {"11101 00 0 0 1 0 1 nnnn  dddd 1111 iiiiiiii",   "LDREX",          just<ldrex<Word>>,     cost::exclusive},
    {"11101 00 0 1 1 0 0 nnnn  aaaa 1111 0100 dddd",  "STREXB",         just<strex<uint8_t>>,  cost::exclusive},
    {"11101 00 0 1 1 0 0 nnnn  aaaa 1111 0101 dddd",  "STREXH",         just<strex<uint16_t>>, cost::exclusive},
    {"11101 00 0 1 1 0 1 nnnn  dddd 1111 0100 1111",  "LDREXB",         just<ldrex<uint8_t>>,  cost::exclusive},
    {"11101 00 0 1 1 0 1 nnnn  dddd 1111 0101 1111",  "LDREXH",         just<ldrex<uint16_t>>, cost::exclusive},
    {"11101 00 0 1 1 0 1 nnnn  1111 0000 0000 mmmm",  "TBB",            just<table_branch<uint8_t>>,  cost::table_branch},
    {"11101 00 0 1 1 0 1 nnnn  1111 0000 0001 mmmm",  "TBH",            just<table_branch<uint16_t>>, cost::table_branch},
    {"11101 00 P U 1 W 0 nnnn  dddd aaaa iiiiiiii",   "STRD",           dual<false>,           cost::dual},
    {"11101 00 P U 1 W 1 nnnn  dddd aaaa iiiiiiii",   "LDRD",           dual<true>,            cost::dual},

    {"11101 01 0000 S nnnn  0 iii dddd ii yy mmmm",   "AND, TST (register)", shifted_register<And>},
    {"11101 01 0001 S nnnn  0 iii dddd ii yy mmmm",   "BIC (register)",      shifted_register<Bic>},
    {"11101 01 0010 S nnnn  0 iii dddd ii yy mmmm",   "ORR, MOV (register)", shifted_register<Orr>},
    {"11101 01 0011 S nnnn  0 iii dddd ii yy mmmm",   "ORN, MVN (register)", shifted_register<Orn>},
    {"11101 01 0100 S nnnn  0 iii dddd ii yy mmmm",   "EOR, TEQ (register)", shifted_register<Eor>},
    {"11101 01 1000 S nnnn  0 iii dddd ii yy mmmm",   "ADD, CMN (register)", shifted_register<Add>},
    {"11101 01 1010 S nnnn  0 iii dddd ii yy mmmm",   "ADC (register)",      shifted_register<Adc>},
    {"11101 01 1011 S nnnn  0 iii dddd ii yy mmmm",   "SBC (register)",      shifted_register<Sbc>},
    {"11101 01 1101 S nnnn  0 iii dddd ii yy mmmm",   "SUB, CMP (register)", shifted_register<Sub>},
    {"11101 01 1110 S nnnn  0 iii dddd ii yy mmmm",   "RSB (register)",      shifted_register<Rsb>},

    {"11110 i 0 0000 S nnnn  0 iii dddd iiiiiiii",    "AND, TST (immediate)", modified<And>},
    {"11110 i 0 0001 S nnnn  0 iii dddd iiiiiiii",    "BIC (immediate)",      modified<Bic>},
    {"11110 i 0 0010 S nnnn  0 iii dddd iiiiiiii",    "ORR, MOV (immediate)", modified<Orr>},
    {"11110 i 0 0011 S nnnn  0 iii dddd iiiiiiii",    "ORN, MVN (immediate)", modified<Orn>},
    {"11110 i 0 0100 S nnnn  0 iii dddd iiiiiiii",    "EOR, TEQ (immediate)", modified<Eor>},
    {"11110 i 0 1000 S nnnn  0 iii dddd iiiiiiii",    "ADD, CMN (immediate)", modified<Add>},
    {"11110 i 0 1010 S nnnn  0 iii dddd iiiiiiii",    "ADC (immediate)",      modified<Adc>},
    {"11110 i 0 1011 S nnnn  0 iii dddd iiiiiiii",    "SBC (immediate)",      modified<Sbc>},
    {"11110 i 0 1101 S nnnn  0 iii dddd iiiiiiii",    "SUB, CMP (immediate)", modified<Sub>},
    {"11110 i 0 1110 S nnnn  0 iii dddd iiiiiiii",    "RSB (immediate)",      modified<Rsb>},

    {"11110 i 1 00000 nnnn  0 iii dddd iiiiiiii",     "ADDW, ADR",      add_wide<1>},
    {"11110 i 1 01010 nnnn  0 iii dddd iiiiiiii",     "SUBW, ADR",      add_wide<-1>},
    {"11110 i 1 00100 jjjj  0 iii dddd iiiiiiii",     "MOVW",           move_wide<operate<Orr, Immediate, false>>},
    {"11110 i 1 01100 jjjj  0 iii dddd iiiiiiii",     "MOVT",           move_wide<movt>},
    {"11110 0 1 100y0 nnnn  0 iii dddd ii 0 wwwww",   "SSAT",           saturate<true>},
    {"11110 0 1 110y0 nnnn  0 iii dddd ii 0 wwwww",   "USAT",           saturate<false>},
    {"11110 0 1 10100 nnnn  0 iii dddd ii 0 wwwww",   "SBFX",           extract<true>},
    {"11110 0 1 11100 nnnn  0 iii dddd ii 0 wwwww",   "UBFX",           extract<false>},
    {"11110 0 1 10110 nnnn  0 iii dddd ii 0 wwwww",   "BFI, BFC",       insert},

    {"11110 0 1110 00 nnnn  10 0 0 ii 00 iiiiiiii",   "MSR",            just<msr>,             cost::special},
    {"11110 0 1111 10 1111  10 0 0 dddd iiiiiiii",    "MRS",            just<mrs>,             cost::special},
    {"11110 0 1110 10 1111  10 0 0 0 000 iiiiiiii",   "NOP, WFI and the other hints", hint},
    {"11110 0 1110 11 1111  10 0 0 1111 0010 1111",   "CLREX",          just<clrex>},
    {"11110 0 1110 11 1111  10 0 0 1111 010x xxxx",   "DSB, DMB",       just<nop>,             cost::special},
    {"11110 0 1110 11 1111  10 0 0 1111 0110 xxxx",   "ISB",            just<isb>},
    {"11110 S cccc iiiiii   10 J 0 K iiiiiiiiiii",    "B",              conditional_branch},
    {"11110 S iiiiiiiiii    10 J 1 J iiiiiiiiiii",    "B",              branch},
    {"11110 S iiiiiiiiii    11 J 1 J iiiiiiiiiii",    "BL",             branch_with_link},

    {"11111 00 0 1 zz 0 nnnn  dddd iiiiiiiiiiii",     "STR (immediate)", single<false>,        cost::store},
    {"11111 00 0 0 zz 0 nnnn  dddd 1 P U W iiiiiiii", "STR (immediate), STRT", single<false>,  cost::store},
    {"11111 00 0 0 zz 0 nnnn  dddd 0 00000 ii mmmm",  "STR (register)",  single<false>,        cost::store},
    {"11111 00 S U zz 1 1111  dddd iiiiiiiiiiii",     "LDR (literal)",   single<true>,         cost::load},
    {"11111 00 S 1 zz 1 nnnn  dddd iiiiiiiiiiii",     "LDR (immediate)", single<true>,         cost::load},
    {"11111 00 S 0 zz 1 nnnn  dddd 1 P U W iiiiiiii", "LDR (immediate), LDRT", single<true>,   cost::load},
    {"11111 00 S 0 zz 1 nnnn  dddd 0 00000 ii mmmm",  "LDR (register)",  single<true>,         cost::load},

    {"11111 010 0 yy S nnnn  1111 dddd 0000 mmmm",    "LSL, LSR, ASR, ROR (register)", shift_by_register},
    {"11111 010 0 000 1111   1111 dddd 1 0 ii mmmm",  "SXTH",           just<extend<int16_t>>},
    {"11111 010 0 001 1111   1111 dddd 1 0 ii mmmm",  "UXTH",           just<extend<uint16_t>>},
    {"11111 010 0 100 1111   1111 dddd 1 0 ii mmmm",  "SXTB",           just<extend<int8_t>>},
    {"11111 010 0 101 1111   1111 dddd 1 0 ii mmmm",  "UXTB",           just<extend<uint8_t>>},
    {"11111 010 1 001 xxxx   1111 dddd 1 000 mmmm",   "REV",            just<rev>},
    {"11111 010 1 001 xxxx   1111 dddd 1 001 mmmm",   "REV16",          just<rev16>},
    {"11111 010 1 001 xxxx   1111 dddd 1 010 mmmm",   "RBIT",           just<rbit>},
    {"11111 010 1 001 xxxx   1111 dddd 1 011 mmmm",   "REVSH",          just<revsh>},
    {"11111 010 1 011 xxxx   1111 dddd 1 000 mmmm",   "CLZ",            just<clz>},

    {"11111 0110 000 nnnn  1111 dddd 0000 mmmm",      "MUL",            just<mla<1>>},
    {"11111 0110 000 nnnn  aaaa dddd 0000 mmmm",      "MLA",            just<mla<1>>,          cost::multiply_accumulate},
    {"11111 0110 000 nnnn  aaaa dddd 0001 mmmm",      "MLS",            just<mla<-1>>,         cost::multiply_accumulate},
    {"11111 0111 000 nnnn  aaaa dddd 0000 mmmm",      "SMULL",          just<multiply_long<int32_t, false>>, cost::long_multiply},
    {"11111 0111 010 nnnn  aaaa dddd 0000 mmmm",      "UMULL",          just<multiply_long<Word, false>>,    cost::long_multiply},
    {"11111 0111 100 nnnn  aaaa dddd 0000 mmmm",      "SMLAL",          just<multiply_long<int32_t, true>>,  cost::long_accumulate},
    {"11111 0111 110 nnnn  aaaa dddd 0000 mmmm",      "UMLAL",          just<multiply_long<Word, true>>,     cost::long_accumulate},
    {"11111 0111 001 nnnn  1111 dddd 1111 mmmm",      "SDIV",           just<divide<int32_t>>, cost::divide},
    {"11111 0111 011 nnnn  1111 dddd 1111 mmmm",      "UDIV",           just<divide<Word>>,    cost::divide},
};
// clang-format on

}  // namespace

Span<Encoding> thumb32_encodings() { return thumb32_table; }

}  // namespace lcdsim::mcu::cortex_m
