#pragma once

#include <lcdsim/frontends/sources/firmware/mcu.hpp>

namespace lcdsim::firmware::avr {

/// Throws InputError.
std::unique_ptr<Mcu> make_machine(const Target& target, Program& program, Circuit& circuit);

}  // namespace lcdsim::firmware::avr
