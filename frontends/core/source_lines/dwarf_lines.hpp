#pragma once

#include <lcdsim/buses/checks/findings.hpp>

struct Dwarf;

namespace lcdsim {

/// The line at `pc`, then the lines that it is inlined into; empty if the DWARF does not say.
/// `start` and `name` are those of the function's symbol.
Origin lines_at(Dwarf& dwarf, std::uint64_t start, const std::string& name, std::uint64_t pc);
/// For code in assembler, whose DWARF has lines but no functions.
Origin assembler_line_at(Dwarf& dwarf, std::uint64_t pc);

}  // namespace lcdsim
