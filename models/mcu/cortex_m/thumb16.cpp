// The 16-bit instructions: ARMv7-M Architecture Reference Manual, A5.2.

#include "control_flow.hpp"
#include "data_processing.hpp"
#include "load_store.hpp"

namespace lcdsim::mcu::cortex_m {
namespace {

using std::int16_t, std::int8_t, std::uint16_t, std::uint8_t;

template <Operation Op, Operand Kind>
void alu(Instruction& in, const Fields& /*fields*/) {
  in.run = operate<Op, Kind, true>;
  in.is_quiet_in_it = in.d != discard;
}

void shift_by_immediate(Instruction& in, const Fields& fields) {
  alu<Orr, Shifted>(in, fields);
  decode_shift(in, fields['y'], in.imm);
}

template <Shift Type>
void shift_by_register(Instruction& in, const Fields& fields) {
  alu<Orr, ShiftedByRegister>(in, fields);
  in.shift = Type;
}

void multiply(Instruction& in, const Fields& /*fields*/) {
  in.is_quiet_in_it = true;
  in.run = [](Cpu& cpu, const Instruction& mul) {
    const Word product = cpu.r[mul.d] *= cpu.r[mul.m];
    cpu.n = bit(product, 31);
    cpu.z = product == 0;
  };
}

void jump_to_sum(Cpu& cpu, const Instruction& in) { cpu.branch(cpu.r[in.n] + cpu.r[in.m]); }

void add_high(Instruction& in, const Fields& /*fields*/) {
  in.run = in.d == pc ? jump_to_sum : operate<Add, Plain, false>;
}

template <Operation Op, Register Base>
void add_words(Instruction& in, const Fields& fields) {
  in.run = operate<Op, Immediate, false>;
  in.n = Base;
  if (in.d == discard) in.d = Base;
  in.imm *= 4;
  align_pc(in, fields);
}

/// With an immediate that counts in units of `T`.
template <class T, Instruction::Action Run, Register Base = zero>
void scaled(Instruction& in, const Fields& fields) {
  in.run = Run;
  if (Base != zero) in.n = Base;
  in.imm *= sizeof(T);
  align_pc(in, fields);
}

template <bool Loads>
void multiple(Instruction& in, const Fields& /*fields*/) {
  decode_list<Loads, false>(in, in.imm, true);
}

template <bool Pops>
void stack(Instruction& in, const Fields& fields) {
  in.n = sp;
  decode_list<Pops, !Pops>(in, in.imm | flag(fields.is('x'), Pops ? pc : lr), true);
}

void bx(Cpu& cpu, const Instruction& in) { cpu.branch_exchange(cpu.r[in.m]); }

void blx(Cpu& cpu, const Instruction& in) {
  const Word target = cpu.r[in.m];
  if (!bit(target, 0)) throw Fault{Fault::ArmState, target};
  cpu.r[lr] = cpu.next_pc | 1;
  cpu.branch(target);
}

template <bool OnZero>
void compare_and_branch(Cpu& cpu, const Instruction& in) {
  if ((cpu.r[in.n] == 0) == OnZero) cpu.branch(cpu.r[pc] + 2 * in.imm);
}

void short_conditional_branch(Instruction& in, const Fields& fields) {
  if (fields['c'] < always) decode_branch(in, fields['c'], in.imm, 8);
}

void short_branch(Instruction& in, const Fields& /*fields*/) {
  decode_branch(in, always, in.imm, 11);
}

void if_then(Cpu& cpu, const Instruction& in) { cpu.it = static_cast<uint8_t>(in.imm); }

template <bool Disables>
void cps(Cpu& cpu, const Instruction& in) {
  if (bit(in.imm, 1)) cpu.write_special(Cpu::primask_number, 0, flag(Disables, 0));
  if (bit(in.imm, 0)) cpu.write_special(Cpu::faultmask_number, 0, flag(Disables, 0));
}

void svc(Cpu& cpu, const Instruction& /*in*/) { cpu.call_supervisor(); }
void bkpt(Cpu& /*cpu*/, const Instruction& in) { throw Fault{Fault::Breakpoint, in.imm}; }

// clang-format off
constexpr Encoding thumb16_table[] = {
    {"000 11 0 0 mmm nnn ddd",  "ADD (register)",     alu<Add, Plain>},
    {"000 11 0 1 mmm nnn ddd",  "SUB (register)",     alu<Sub, Plain>},
    {"000 11 1 0 iii nnn ddd",  "ADD (immediate)",    alu<Add, Immediate>},
    {"000 11 1 1 iii nnn ddd",  "SUB (immediate)",    alu<Sub, Immediate>},
    {"000 yy iiiii mmm ddd",    "LSL, LSR, ASR",      shift_by_immediate},
    {"001 00 ddd iiiiiiii",     "MOV (immediate)",    alu<Orr, Immediate>},
    {"001 01 nnn iiiiiiii",     "CMP (immediate)",    alu<Sub, Immediate>},
    {"001 10 rrr iiiiiiii",     "ADD (immediate)",    alu<Add, Immediate>},
    {"001 11 rrr iiiiiiii",     "SUB (immediate)",    alu<Sub, Immediate>},

    {"010000 0000 mmm rrr",     "AND",                alu<And, Plain>},
    {"010000 0001 mmm rrr",     "EOR",                alu<Eor, Plain>},
    {"010000 0010 mmm rrr",     "LSL (register)",     shift_by_register<Shift::Lsl>},
    {"010000 0011 mmm rrr",     "LSR (register)",     shift_by_register<Shift::Lsr>},
    {"010000 0100 mmm rrr",     "ASR (register)",     shift_by_register<Shift::Asr>},
    {"010000 0101 mmm rrr",     "ADC",                alu<Adc, Plain>},
    {"010000 0110 mmm rrr",     "SBC",                alu<Sbc, Plain>},
    {"010000 0111 mmm rrr",     "ROR (register)",     shift_by_register<Shift::Ror>},
    {"010000 1000 mmm nnn",     "TST",                alu<And, Plain>},
    {"010000 1001 nnn ddd",     "RSB",                alu<Rsb, Immediate>},
    {"010000 1010 mmm nnn",     "CMP (register)",     alu<Sub, Plain>},
    {"010000 1011 mmm nnn",     "CMN",                alu<Add, Plain>},
    {"010000 1100 mmm rrr",     "ORR",                alu<Orr, Plain>},
    {"010000 1101 mmm rrr",     "MUL",                multiply},
    {"010000 1110 mmm rrr",     "BIC",                alu<Bic, Plain>},
    {"010000 1111 mmm ddd",     "MVN",                alu<Orn, Plain>},

    {"010001 00 r mmmm rrr",    "ADD (register)",     add_high},
    {"010001 01 n mmmm nnn",    "CMP (register)",     alu<Sub, Plain>},
    {"010001 10 d mmmm ddd",    "MOV (register)",     add_high},
    {"010001 11 0 mmmm 000",    "BX",                 just<bx>},
    {"010001 11 1 mmmm 000",    "BLX",                just<blx>},

    {"01001 ddd iiiiiiii",      "LDR (literal)",      scaled<Word, load<Word, Offset>, pc>,     cost::load},
    {"0101 000 mmm nnn ddd",    "STR (register)",     just<store<Word, Indexed>>,               cost::store},
    {"0101 001 mmm nnn ddd",    "STRH (register)",    just<store<uint16_t, Indexed>>,           cost::store},
    {"0101 010 mmm nnn ddd",    "STRB (register)",    just<store<uint8_t, Indexed>>,            cost::store},
    {"0101 011 mmm nnn ddd",    "LDRSB (register)",   just<load<int8_t, Indexed>>,              cost::load},
    {"0101 100 mmm nnn ddd",    "LDR (register)",     just<load<Word, Indexed>>,                cost::load},
    {"0101 101 mmm nnn ddd",    "LDRH (register)",    just<load<uint16_t, Indexed>>,            cost::load},
    {"0101 110 mmm nnn ddd",    "LDRB (register)",    just<load<uint8_t, Indexed>>,             cost::load},
    {"0101 111 mmm nnn ddd",    "LDRSH (register)",   just<load<int16_t, Indexed>>,             cost::load},
    {"011 0 0 iiiii nnn ddd",   "STR (immediate)",    scaled<Word, store<Word, Offset>>,        cost::store},
    {"011 0 1 iiiii nnn ddd",   "LDR (immediate)",    scaled<Word, load<Word, Offset>>,         cost::load},
    {"011 1 0 iiiii nnn ddd",   "STRB (immediate)",   just<store<uint8_t, Offset>>,             cost::store},
    {"011 1 1 iiiii nnn ddd",   "LDRB (immediate)",   just<load<uint8_t, Offset>>,              cost::load},
    {"1000 0 iiiii nnn ddd",    "STRH (immediate)",   scaled<uint16_t, store<uint16_t, Offset>>, cost::store},
    {"1000 1 iiiii nnn ddd",    "LDRH (immediate)",   scaled<uint16_t, load<uint16_t, Offset>>, cost::load},
    {"1001 0 ddd iiiiiiii",     "STR (immediate)",    scaled<Word, store<Word, Offset>, sp>,    cost::store},
    {"1001 1 ddd iiiiiiii",     "LDR (immediate)",    scaled<Word, load<Word, Offset>, sp>,     cost::load},

    {"1010 0 ddd iiiiiiii",     "ADR",                add_words<Add, pc>},
    {"1010 1 ddd iiiiiiii",     "ADD (SP plus immediate)", add_words<Add, sp>},
    {"1011 0000 0 iiiiiii",     "ADD (SP plus immediate)", add_words<Add, sp>},
    {"1011 0000 1 iiiiiii",     "SUB (SP minus immediate)", add_words<Sub, sp>},
    {"1011 00 i 1 iiiii nnn",   "CBZ",                just<compare_and_branch<true>>},
    {"1011 10 i 1 iiiii nnn",   "CBNZ",               just<compare_and_branch<false>>},
    {"1011 0010 00 mmm ddd",    "SXTH",               just<extend<int16_t>>},
    {"1011 0010 01 mmm ddd",    "SXTB",               just<extend<int8_t>>},
    {"1011 0010 10 mmm ddd",    "UXTH",               just<extend<uint16_t>>},
    {"1011 0010 11 mmm ddd",    "UXTB",               just<extend<uint8_t>>},
    {"1011 0 10 x iiiiiiii",    "PUSH",               stack<false>},
    {"1011 1 10 x iiiiiiii",    "POP",                stack<true>},
    {"1011 0110 011 0 00 ii",   "CPSIE",              just<cps<false>>,                         cost::special},
    {"1011 0110 011 1 00 ii",   "CPSID",              just<cps<true>>,                          cost::special},
    {"1011 1010 00 mmm ddd",    "REV",                just<rev>},
    {"1011 1010 01 mmm ddd",    "REV16",              just<rev16>},
    {"1011 1010 11 mmm ddd",    "REVSH",              just<revsh>},
    {"1011 1110 iiiiiiii",      "BKPT",               just<bkpt>},
    {"1011 1111 iiii 0000",     "NOP, WFI and the other hints", hint},
    {"1011 1111 iiii iiii",     "IT",                 just<if_then>,                            cost::if_then},

    {"1100 0 nnn iiiiiiii",     "STM",                multiple<false>},
    {"1100 1 nnn iiiiiiii",     "LDM",                multiple<true>},
    {"1101 1111 iiiiiiii",      "SVC",                just<svc>},
    {"1101 cccc iiiiiiii",      "B",                  short_conditional_branch},
    {"11100 iiiiiiiiiii",       "B",                  short_branch},
};
// clang-format on

}  // namespace

Span<Encoding> thumb16_encodings() { return thumb16_table; }

}  // namespace lcdsim::mcu::cortex_m
