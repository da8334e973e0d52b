#include "source_lines.hpp"

#include <lcdsim/frontends/core/source_lines/dwarf_lines.hpp>

namespace lcdsim::firmware {

Origin SourceLines::of(const mcu::Backtrace& calls) {
  Origin origin;
  for (auto pc = calls.begin(); pc != calls.end() && origin.size() < mcu::max_frames; ++pc) {
    const Origin& lines = at(*pc);
    origin.insert(origin.end(), lines.begin(), lines.end());
  }
  firmware_.platform.mark_libraries(origin);
  return origin;
}

const Origin& SourceLines::at(mcu::Address pc) {
  Origin& origin = known_[pc];
  const auto& dwarf = firmware_.program.dwarf;
  const mcu::Function* function = firmware_.program.function_at(pc);
  if (origin.empty() && dwarf && function != nullptr)
    origin = lines_at(*dwarf, function->start, function->name, pc);
  if (origin.empty() && dwarf && function == nullptr) origin = assembler_line_at(*dwarf, pc);
  if (origin.empty())
    origin = {{{}, 0, function != nullptr ? function->name : fmt::format("address {:#06x}", pc)}};
  return origin;
}

}  // namespace lcdsim::firmware
