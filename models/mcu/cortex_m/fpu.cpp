// The instructions of the FPv4-SP extension: ARMv7-M Architecture Reference Manual, A6.

#include "data_processing.hpp"
#include "floating_point.hpp"
#include "load_store.hpp"

namespace lcdsim::mcu::cortex_m {
namespace {

constexpr Word sign = FloatingPoint::sign;

/// A single register's number is Vd:D, and a double's D:Vd. Here a double is its first single.
void number_registers(Instruction& in, const Fields& fields) {
  const auto number = [&](std::uint8_t& index, char high, char low) {
    if (fields.has(low)) index = static_cast<std::uint8_t>(2 * fields[high] + fields[low]);
  };
  number(in.d, 'd', 'D');
  number(in.n, 'n', 'N');
  number(in.m, 'm', 'M');
}

template <Instruction::Action Run>
void checked(Cpu& cpu, const Instruction& in) {
  cpu.use_fpu();
  Run(cpu, in);
}

template <Instruction::Action Run>
void with(Instruction& in, const Fields& fields) {
  number_registers(in, fields);
  in.run = checked<Run>;
}

// ---- Arithmetic.

template <Word (FloatingPoint::*Operation)(Word, Word), Word Negates = 0>
void binary(Cpu& cpu, const Instruction& in) {
  cpu.s[in.d] = (FloatingPoint(cpu.fpscr).*Operation)(cpu.s[in.n], cpu.s[in.m]) ^ Negates;
}

template <Word OfSum, Word OfProduct>
void chained(Cpu& cpu, const Instruction& in) {
  FloatingPoint unit(cpu.fpscr);
  cpu.s[in.d] = unit.add(cpu.s[in.d] ^ OfSum, unit.multiply(cpu.s[in.n], cpu.s[in.m]) ^ OfProduct);
}

template <Word OfSum, Word OfProduct>
void fused(Cpu& cpu, const Instruction& in) {
  cpu.s[in.d] = FloatingPoint(cpu.fpscr).multiply_add(cpu.s[in.d] ^ OfSum, cpu.s[in.n] ^ OfProduct,
                                                      cpu.s[in.m]);
}

template <Word Clears, Word Flips>
void copy(Cpu& cpu, const Instruction& in) {
  cpu.s[in.d] = (cpu.s[in.m] & ~Clears) ^ Flips;
}

void vsqrt(Cpu& cpu, const Instruction& in) {
  cpu.s[in.d] = FloatingPoint(cpu.fpscr).square_root(cpu.s[in.m]);
}

/// The manual's VFPExpandImm().
void move_immediate(Cpu& cpu, const Instruction& in) {
  cpu.s[in.d] = flag(bit(in.imm, 7), 31) | (bit(in.imm, 6) ? 0x3E000000 : 0x40000000) |
                bits(in.imm, 5, 0) << 19;
}

template <bool WithZero>
void vcmp(Cpu& cpu, const Instruction& in) {
  FloatingPoint(cpu.fpscr).compare(cpu.s[in.d], WithZero ? 0 : cpu.s[in.m], in.imm != 0);
}

// ---- Conversions.

void from_half(Cpu& cpu, const Instruction& in) {
  cpu.s[in.d] = FloatingPoint(cpu.fpscr).from_half(cpu.s[in.m] >> 16 * in.imm);
}

void to_half(Cpu& cpu, const Instruction& in) {
  cpu.s[in.d] = merged(cpu.s[in.d], 0xFFFFU << 16 * in.imm,
                       FloatingPoint(cpu.fpscr).to_half(cpu.s[in.m]) << 16 * in.imm);
}

void from_integer(Cpu& cpu, const Instruction& in) {
  cpu.s[in.d] = FloatingPoint(cpu.fpscr).from_fixed(cpu.s[in.m], {32, 0, in.imm != 0}, false);
}

void to_integer(Cpu& cpu, const Instruction& in) {
  cpu.s[in.d] =
      FloatingPoint(cpu.fpscr).to_fixed(cpu.s[in.m], {32, 0, bit(in.imm, 1)}, bit(in.imm, 0));
}

/// `imm` is U:sx:imm4:i.
template <Word (FloatingPoint::*Convert)(Word, const FloatingPoint::Fixed&, bool)>
void fixed(Cpu& cpu, const Instruction& in) {
  const unsigned width = bit(in.imm, 5) ? 32 : 16,
                 whole_bits = bits(in.imm, 3, 0) << 1 | bits(in.imm, 4, 4);
  const FloatingPoint::Fixed format{width, width - std::min(whole_bits, width), !bit(in.imm, 6)};
  cpu.s[in.d] = (FloatingPoint(cpu.fpscr).*Convert)(cpu.s[in.d], format, true);
}

// ---- Transfers. The core's registers are `a` and `n`.

template <bool ToCore>
void move(Word& core, Word& single) {
  (ToCore ? core : single) = ToCore ? single : core;
}

template <bool ToCore>
void move_one(Cpu& cpu, const Instruction& in) {
  move<ToCore>(cpu.r[in.a], cpu.s[in.n]);
}

template <bool ToCore>
void move_two(Cpu& cpu, const Instruction& in) {
  move<ToCore>(cpu.r[in.a], cpu.s[in.m]);
  move<ToCore>(cpu.r[in.n], cpu.s[(in.m + 1) % 32]);
}

void vmsr(Cpu& cpu, const Instruction& in) { cpu.fpscr = cpu.r[in.a] & 0xF7C0009F; }
void vmrs(Cpu& cpu, const Instruction& in) {
  if (in.a == pc) cpu.set_flags(cpu.fpscr);
  if (in.a != pc) cpu.r[in.a] = cpu.fpscr;
}

/// `amount` singles, at the base plus `imm`.
template <bool Loads>
void transfer(Cpu& cpu, const Instruction& in) {
  const Word start = aligned(cpu.r[in.n] + in.imm);
  for (unsigned index = 0; index < in.amount; ++index) {
    Word& value = cpu.s[in.d + index];
    if (Loads) value = cpu.load<Word>(start + 4 * index);
    if (!Loads) cpu.store(start + 4 * index, value);
  }
}

template <bool Loads>
void transfer_and_write_back(Cpu& cpu, const Instruction& in) {
  transfer<Loads>(cpu, in);
  cpu.r[in.n] += in.imm != 0 ? in.imm : 4 * in.amount;
}

template <Instruction::Action Run>
void decode_transfer(Instruction& in, const Fields& fields, Word count, Word offset) {
  number_registers(in, fields);
  in.cycles = in.amount = static_cast<std::uint8_t>(count);
  in.imm = offset;
  align_pc(in, fields);
  if (in.d + count <= 32 && !(fields.is('z') && fields.is('D'))) in.run = checked<Run>;
}

template <bool Loads>
void one(Instruction& in, const Fields& fields) {
  decode_transfer<transfer<Loads>>(in, fields, 1 + fields['z'],
                                   fields.is('U') ? 4 * in.imm : -4 * in.imm);
}

template <bool Loads>
void upwards(Instruction& in, const Fields& fields) {
  if (fields.is('W')) decode_transfer<transfer_and_write_back<Loads>>(in, fields, in.imm, 0);
  if (!fields.is('W')) decode_transfer<transfer<Loads>>(in, fields, in.imm, 0);
}

template <bool Loads>
void downwards(Instruction& in, const Fields& fields) {
  decode_transfer<transfer_and_write_back<Loads>>(in, fields, in.imm, -4 * in.imm);
}

// clang-format off
constexpr Encoding fpu_table[] = {
    {"1110 1110 0 D 00 nnnn  dddd 1010 N 0 M 0 mmmm", "VMLA",  with<chained<0, 0>>,       cost::float_accumulate},
    {"1110 1110 0 D 00 nnnn  dddd 1010 N 1 M 0 mmmm", "VMLS",  with<chained<0, sign>>,    cost::float_accumulate},
    {"1110 1110 0 D 01 nnnn  dddd 1010 N 0 M 0 mmmm", "VNMLS", with<chained<sign, 0>>,    cost::float_accumulate},
    {"1110 1110 0 D 01 nnnn  dddd 1010 N 1 M 0 mmmm", "VNMLA", with<chained<sign, sign>>, cost::float_accumulate},
    {"1110 1110 0 D 10 nnnn  dddd 1010 N 0 M 0 mmmm", "VMUL",  with<binary<&FloatingPoint::multiply>>, cost::float_arithmetic},
    {"1110 1110 0 D 10 nnnn  dddd 1010 N 1 M 0 mmmm", "VNMUL", with<binary<&FloatingPoint::multiply, sign>>, cost::float_arithmetic},
    {"1110 1110 0 D 11 nnnn  dddd 1010 N 0 M 0 mmmm", "VADD",  with<binary<&FloatingPoint::add>>, cost::float_arithmetic},
    {"1110 1110 0 D 11 nnnn  dddd 1010 N 1 M 0 mmmm", "VSUB",  with<binary<&FloatingPoint::subtract>>, cost::float_arithmetic},
    {"1110 1110 1 D 00 nnnn  dddd 1010 N 0 M 0 mmmm", "VDIV",  with<binary<&FloatingPoint::divide>>, cost::float_divide},
    {"1110 1110 1 D 01 nnnn  dddd 1010 N 0 M 0 mmmm", "VFNMS", with<fused<sign, 0>>,      cost::float_accumulate},
    {"1110 1110 1 D 01 nnnn  dddd 1010 N 1 M 0 mmmm", "VFNMA", with<fused<sign, sign>>,   cost::float_accumulate},
    {"1110 1110 1 D 10 nnnn  dddd 1010 N 0 M 0 mmmm", "VFMA",  with<fused<0, 0>>,         cost::float_accumulate},
    {"1110 1110 1 D 10 nnnn  dddd 1010 N 1 M 0 mmmm", "VFMS",  with<fused<0, sign>>,      cost::float_accumulate},

    {"1110 1110 1 D 11 iiii  dddd 1010 0 0 0 0 iiii", "VMOV (immediate)",      with<move_immediate>},
    {"1110 1110 1 D 11 0000  dddd 1010 0 1 M 0 mmmm", "VMOV (register)",       with<copy<0, 0>>},
    {"1110 1110 1 D 11 0000  dddd 1010 1 1 M 0 mmmm", "VABS",                  with<copy<sign, 0>>},
    {"1110 1110 1 D 11 0001  dddd 1010 0 1 M 0 mmmm", "VNEG",                  with<copy<0, sign>>},
    {"1110 1110 1 D 11 0001  dddd 1010 1 1 M 0 mmmm", "VSQRT",                 with<vsqrt>, cost::float_divide},
    {"1110 1110 1 D 11 0010  dddd 1010 i 1 M 0 mmmm", "VCVTB, VCVTT (from half)", with<from_half>, cost::float_arithmetic},
    {"1110 1110 1 D 11 0011  dddd 1010 i 1 M 0 mmmm", "VCVTB, VCVTT (to half)", with<to_half>, cost::float_arithmetic},
    {"1110 1110 1 D 11 0100  dddd 1010 i 1 M 0 mmmm", "VCMP, VCMPE",           with<vcmp<false>>},
    {"1110 1110 1 D 11 0101  dddd 1010 i 1 0 0 0000", "VCMP, VCMPE (zero)",    with<vcmp<true>>},
    {"1110 1110 1 D 11 1000  dddd 1010 i 1 M 0 mmmm", "VCVT (from integer)",   with<from_integer>, cost::float_arithmetic},
    {"1110 1110 1 D 11 110i  dddd 1010 i 1 M 0 mmmm", "VCVT, VCVTR (to integer)", with<to_integer>, cost::float_arithmetic},
    {"1110 1110 1 D 11 101i  dddd 1010 i 1 i 0 iiii", "VCVT (from fixed point)", with<fixed<&FloatingPoint::from_fixed>>, cost::float_arithmetic},
    {"1110 1110 1 D 11 111i  dddd 1010 i 1 i 0 iiii", "VCVT (to fixed point)", with<fixed<&FloatingPoint::to_fixed>>, cost::float_arithmetic},

    {"1110 1110 0 0 0 0 nnnn  aaaa 1010 N 0 0 1 0000", "VMOV (core to single)", with<move_one<false>>, cost::float_move},
    {"1110 1110 0 0 0 1 nnnn  aaaa 1010 N 0 0 1 0000", "VMOV (single to core)", with<move_one<true>>, cost::float_move},
    {"1110 1110 0 0 N 0 nnnn  aaaa 1011 0 0 0 1 0000", "VMOV (core to scalar)", with<move_one<false>>, cost::float_move},
    {"1110 1110 0 0 N 1 nnnn  aaaa 1011 0 0 0 1 0000", "VMOV (scalar to core)", with<move_one<true>>, cost::float_move},
    {"1110 1110 1 1 1 0 0001  aaaa 1010 0 0 0 1 0000", "VMSR",                  with<vmsr>},
    {"1110 1110 1 1 1 1 0001  aaaa 1010 0 0 0 1 0000", "VMRS",                  with<vmrs>},
    {"1110 1100 0 1 0 0 nnnn  aaaa 101x 0 0 M 1 mmmm", "VMOV (two from core)",  with<move_two<false>>, cost::float_pair},
    {"1110 1100 0 1 0 1 nnnn  aaaa 101x 0 0 M 1 mmmm", "VMOV (two to core)",    with<move_two<true>>,  cost::float_pair},

    {"1110 1101 U D 0 0 nnnn  dddd 101z iiiiiiii",    "VSTR",                  one<false>},
    {"1110 1101 U D 0 1 nnnn  dddd 101z iiiiiiii",    "VLDR",                  one<true>},
    {"1110 1100 1 D W 0 nnnn  dddd 101z iiiiiiii",    "VSTMIA",                upwards<false>},
    {"1110 1100 1 D W 1 nnnn  dddd 101z iiiiiiii",    "VLDMIA, VPOP",          upwards<true>},
    {"1110 1101 0 D 1 0 nnnn  dddd 101z iiiiiiii",    "VSTMDB, VPUSH",         downwards<false>},
    {"1110 1101 0 D 1 1 nnnn  dddd 101z iiiiiiii",    "VLDMDB",                downwards<true>},
};
// clang-format on

}  // namespace

Span<Encoding> fpu_encodings() { return fpu_table; }

}  // namespace lcdsim::mcu::cortex_m
