#pragma once

#include <lcdsim/models/mcu/core/bits.hpp>

namespace lcdsim::mcu::cortex_m {

/// Thrown to abandon an instruction.
struct Fault {
  /// Each is its bit of CFSR, but for the last.
  enum Kind : std::uint8_t {
    Fetch = 8,
    Data = 9,
    Undefined = 16,
    ArmState = 17,
    BadReturn = 18,
    NoCoprocessor = 19,
    Unaligned = 24,
    DivideByZero = 25,
    Breakpoint = 32,
    MaskedCall,
  };

  Kind kind;
  Word value = 0;  ///< the address, or the instruction
};

}  // namespace lcdsim::mcu::cortex_m
