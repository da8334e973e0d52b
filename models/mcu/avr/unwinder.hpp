#pragma once

#include <optional>

#include "image.hpp"

namespace lcdsim::mcu::avr {

/// What a backtrace needs of the CPU.
struct CpuState {
  Address pc = 0;
  std::vector<std::uint8_t> stack;  ///< from its top
  int address_size = 2;
};

/// Finds the callers on an AVR's stack.
class Unwinder {
 public:
  Unwinder(const Program& program, const Image& image) : program_(program), image_(image) {}

  Backtrace trace(const CpuState& cpu);

 private:
  std::optional<Address> caller(const Function& callee, const CpuState& cpu,
                                std::size_t& depth) const;
  bool leads_to(Address target, const Function& callee, int jumps) const;

  const Program& program_;
  const Image& image_;
};

}  // namespace lcdsim::mcu::avr
