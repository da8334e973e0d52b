#pragma once

#include <lcdsim/models/mcu/core/mcu.hpp>

namespace lcdsim::mcu::stm32 {

/// From its supply to its first instruction: tRSTTEMPO is typically 2.5 ms on an F103, and 1.5 ms
/// on an F411.
constexpr Time start_up = 2_ms;
/// The same from a reset.
constexpr Time reset_pulse = 20_us;

/// It starts at the board's present time. The program and the board outlive it. Throws InputError
/// if the program does not fit the chip.
std::unique_ptr<Mcu> make_machine(const Target& target, const Program& program, Board& board);

}  // namespace lcdsim::mcu::stm32
