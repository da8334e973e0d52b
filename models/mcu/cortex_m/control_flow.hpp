// What the 16-bit and the 32-bit encodings of branches and hints share.

#pragma once

#include "cpu.hpp"

namespace lcdsim::mcu::cortex_m {

inline void nop(Cpu& /*cpu*/, const Instruction& /*in*/) {}
inline void wfi(Cpu& cpu, const Instruction& /*in*/) { cpu.sleep(); }
inline void sev(Cpu& cpu, const Instruction& /*in*/) { cpu.has_event = true; }
inline void wfe(Cpu& cpu, const Instruction& /*in*/) {
  if (!std::exchange(cpu.has_event, false)) cpu.sleep();
}

inline void hint(Instruction& in, const Fields& /*fields*/) {
  constexpr Instruction::Action hints[] = {nop, nop, wfe, wfi, sev};
  in.run = in.imm < std::size(hints) ? hints[in.imm] : nop;
}

constexpr unsigned always = 14;

template <unsigned Condition>
void branch_if(Cpu& cpu, const Instruction& in) {
  if (cpu.passes(Condition)) cpu.branch(cpu.r[pc] + in.imm);
}

/// `halfwords` has `width` bits.
inline void decode_branch(Instruction& in, Word condition, Word halfwords, unsigned width) {
  constexpr Instruction::Action branches[] = {
      branch_if<0>,  branch_if<1>,  branch_if<2>,  branch_if<3>,  branch_if<4>,
      branch_if<5>,  branch_if<6>,  branch_if<7>,  branch_if<8>,  branch_if<9>,
      branch_if<10>, branch_if<11>, branch_if<12>, branch_if<13>, branch_if<always>};
  in.run = branches[condition];
  in.imm = 2 * sign_extended(halfwords, width);
}

}  // namespace lcdsim::mcu::cortex_m
