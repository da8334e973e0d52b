#pragma once

#include <lcdsim/models/mcu/core/mcu.hpp>

namespace lcdsim::mcu::avr {

/// From its supply or a reset to its first instruction, with factory fuses.
constexpr Time start_up = 65_ms;

/// It starts at the board's present time. The program and the board outlive it. Throws InputError.
std::unique_ptr<Mcu> make_machine(const Target& target, const Program& program, Board& board);

}  // namespace lcdsim::mcu::avr
