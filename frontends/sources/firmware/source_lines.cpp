#include "source_lines.hpp"

#include <elfutils/libdw.h>
#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/frontends/core/source_lines/dwarf_lines.hpp>

namespace lcdsim::firmware {

SourceLines::SourceLines(Program& program)
    : program_(program),
      elf_(program.elf.empty() ? nullptr : elf_memory(program.elf.data(), program.elf.size()),
           elf_end),
      dwarf_(elf_ ? dwarf_begin_elf(elf_.get(), DWARF_C_READ, nullptr) : nullptr, dwarf_end) {}

const Origin& SourceLines::at(Address pc) {
  Origin& origin = known_[pc];
  const Function* function = program_.function_at(pc);
  if (origin.empty() && dwarf_ && function != nullptr)
    origin = lines_at(*dwarf_, function->start, function->name, pc);
  if (origin.empty() && dwarf_ && function == nullptr) origin = assembler_line_at(*dwarf_, pc);
  if (origin.empty())
    origin = {{{}, 0, function != nullptr ? function->name : fmt::format("address {:#06x}", pc)}};
  return origin;
}

}  // namespace lcdsim::firmware
