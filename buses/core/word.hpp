#pragma once

#include "units.hpp"

namespace lcdsim {

/// What the RS, A0 or D/C line selects. A read of Command gives the status.
enum class Register : std::uint8_t { Command, Data };

constexpr Register register_for(bool line_is_high) {
  return line_is_high ? Register::Data : Register::Command;
}

/// What a receiver hands to its controller.
struct Word {
  Time began;  ///< when the bus started on it
  Time at;     ///< the edge that completed it
  Register target;
  std::uint32_t value;
  bool stray = false;  ///< made by pins that were still being set up, and not meant by the host
};

}  // namespace lcdsim
