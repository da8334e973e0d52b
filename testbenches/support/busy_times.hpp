#pragma once

#include "rigs.hpp"

/// Writes at exact times, for the busy times of character controllers.
namespace lcdsim::test {

/// Writes a byte to a character controller's 8-bit bus, so that E falls exactly at `at`.
void write_at(Host& host, Time at, Register target, std::uint32_t byte);
/// For check_limits(): traffic in which a write comes a given time after this one.
std::function<void(Host&, Time)> write_after(Register target, std::uint32_t byte);
/// Whether a character controller takes a write that comes `gap` after `instruction`.
bool is_ready_after(const Setup& setup, std::uint32_t instruction, Time gap);

}  // namespace lcdsim::test
