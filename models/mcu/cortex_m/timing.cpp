#include "timing.hpp"

#include <algorithm>

namespace lcdsim::mcu::cortex_m {

// Table 3-1 and section 3.3.2 of each core's Technical Reference Manual, and the M4's Table 7-1.
// The FPU takes a cycle more if its result is used at once, and divides beside the core's own work.
Cycles cycles_of(Cost cost, Core core) {
  constexpr Cycles one{1, 1, 1};
  const bool is_m3 = core == Core::M3;
  switch (cost) {
    case Cost::Simple:
      break;
    case Cost::IfThen:
      return {0, 1, 1};
    case Cost::Load:
    case Cost::FloatPair:
      return {2, 2, 2};
    case Cost::Store:
    case Cost::Exclusive:
    case Cost::FloatMove:
      return {1, 2, 2};
    case Cost::Dual:
      return {3, 3, 3};
    case Cost::TableBranch:
      return {2, 3, 3};
    case Cost::Special:
    case Cost::FloatArithmetic:
      return {1, 1, 2};
    case Cost::MultiplyAccumulate:
      return is_m3 ? Cycles{2, 2, 2} : one;
    case Cost::LongMultiply:
      return is_m3 ? Cycles{3, 4, 5} : one;
    case Cost::LongAccumulate:
      return is_m3 ? Cycles{4, 5, 7} : one;
    case Cost::Divide:
      return {2, 6, 12};
    case Cost::FloatAccumulate:
      return {3, 3, 4};
    case Cost::FloatDivide:
      return {1, 14, 15};
  }
  return one;
}

Cycles FlashTiming::sequential(Word address, int size) const {
  if (static_cast<int>(address % line_bytes) >= size) return {};
  if (!prefetches) return access();
  // The prefetch hides a line's wait behind the line before, unless that holds few instructions.
  return {0, 0, std::max(0, wait_states + 1 - line_bytes / size)};
}

}  // namespace lcdsim::mcu::cortex_m
