#pragma once

#include <lcdsim/frontends/sources/firmware/mcu.hpp>

namespace lcdsim::firmware::stm32 {

/// Throws InputError if the program does not fit the chip.
std::unique_ptr<Mcu> make_machine(const Target& target, Program& program, Circuit& circuit);

}  // namespace lcdsim::firmware::stm32
