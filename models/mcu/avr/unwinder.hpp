#pragma once

#include "image.hpp"

namespace lcdsim::mcu::avr {

/// What a backtrace needs of the CPU.
struct CpuState {
  Address pc = 0;
  std::vector<std::uint8_t> stack;  ///< from its top
  int address_size = 2;
};

/// Finds the callers on an AVR's stack.
Backtrace backtrace_of(const Program& program, const Image& image, const CpuState& cpu);

}  // namespace lcdsim::mcu::avr
