#include "locator.hpp"

#include <lcdsim/frontends/core/source_lines/dwarf_lines.hpp>

namespace lcdsim::firmware {

void Locator::report_spin(mcu::Mcu& mcu, Time now, Checker& checker) {
  const auto spin = mcu.spin();
  if (!spin) return;
  checker.describe({checker.chip(), mcu_rules::spinning}, now, [&](Finding& finding) {
    finding.message = spin->what;
    finding.origin = origin_of(spin->where);
  });
}

std::string Locator::describe_crash(mcu::Mcu& mcu) {
  Names trail;
  for (const SourceLine& place : origin_at(mcu, forever)) trail.push_back(to_string(place));
  return fmt::format("{}, at {}", mcu.crash(), joined(trail, ", called from "));
}

Origin Locator::origin_of(const mcu::Backtrace& calls) {
  Origin origin;
  for (auto pc = calls.begin(); pc != calls.end() && origin.size() < mcu::max_frames; ++pc) {
    const Origin& lines = lines_of(*pc);
    origin.insert(origin.end(), lines.begin(), lines.end());
  }
  firmware_.platform.mark_libraries(origin);
  return origin;
}

const Origin& Locator::lines_of(mcu::Address pc) {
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
