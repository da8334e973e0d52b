#pragma once

#include <lcdsim/frontends/sources/firmware/source_lines.hpp>

#include "image.hpp"

namespace lcdsim::firmware::avr {

/// What a backtrace needs of the CPU.
struct CpuState {
  Address pc = 0;
  std::vector<std::uint8_t> stack;  ///< from its top
  int address_size = 2;
};

/// Finds the callers on an AVR's stack.
class Unwinder {
 public:
  Unwinder(Program& program, const Image& image)
      : program_(program), image_(image), lines_(program) {}

  Origin trace(const CpuState& cpu);

 private:
  std::optional<Address> caller(const Function& callee, const CpuState& cpu,
                                std::size_t& depth) const;
  bool leads_to(Address target, const Function& callee, int jumps) const;

  const Program& program_;
  const Image& image_;
  SourceLines lines_;
};

}  // namespace lcdsim::firmware::avr
