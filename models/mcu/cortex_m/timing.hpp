#pragma once

#include <algorithm>

#include <lcdsim/models/mcu/core/bits.hpp>
#include <lcdsim/models/mcu/core/cpu_speed.hpp>

namespace lcdsim::mcu::cortex_m {

/// An M4 has the DSP instructions and, here, always the FPU.
enum class Core : std::uint8_t { M3, M4 };

/// A range of cycles.
struct Cycles {
  int fast, typical, slow;

  constexpr int at(CpuSpeed speed) const {
    return speed == CpuSpeed::Fast ? fast : speed == CpuSpeed::Typical ? typical : slow;
  }
  constexpr Cycles operator+(const Cycles& more) const {
    return {fast + more.fast, typical + more.typical, slow + more.slow};
  }
};

/// An instruction's time with no wait states. A branch adds `refill`, and a list one cycle for each
/// register.
struct Cost {
  Cycles m3, m4 = m3;

  constexpr Cycles on(Core core) const { return core == Core::M3 ? m3 : m4; }
};

// Table 3-1 and section 3.3.2 of each core's Technical Reference Manual, and the M4's Table 7-1.
// The FPU takes a cycle more if its result is used at once, and divides beside the core's own work.
namespace cost {
constexpr Cost simple{{1, 1, 1}}, if_then{{0, 1, 1}}, table_branch{{2, 3, 3}}, special{{1, 1, 2}};
constexpr Cost load{{2, 2, 2}}, store{{1, 2, 2}}, exclusive{{1, 2, 2}}, dual{{3, 3, 3}};
constexpr Cost multiply_accumulate{{2, 2, 2}, {1, 1, 1}}, long_multiply{{3, 4, 5}, {1, 1, 1}},
    long_accumulate{{4, 5, 7}, {1, 1, 1}}, divide{{2, 6, 12}};
constexpr Cost float_move{{1, 2, 2}}, float_pair{{2, 2, 2}}, float_arithmetic{{1, 1, 2}},
    float_accumulate{{3, 3, 4}}, float_divide{{1, 14, 15}};
}  // namespace cost

constexpr Cycles refill{1, 2, 3};
/// Saved by a load that follows another, unless it needs that one's result.
constexpr Cycles pipelined_load{-1, -1, 0};
constexpr Cycles exception_entry{12, 12, 12}, tail_chain{6, 6, 6};
constexpr Cycles exception_return(Core core) {
  return core == Core::M3 ? Cycles{12, 12, 12} : Cycles{10, 10, 12};
}
/// The FPU's registers are stacked, and unstacked, only if the handler uses them.
constexpr Cycles float_stacking{0, 0, 17};

/// What the chip's flash adds.
struct FlashTiming {
  int wait_states = 0;
  int line_bytes = 8;
  bool prefetches = true, has_cache = false;

  /// To a branch or a load.
  Cycles access() const { return {0, has_cache ? 0 : wait_states, wait_states}; }
  /// To an instruction that follows the one before.
  Cycles sequential(Word address, int size) const {
    if (static_cast<int>(address % line_bytes) >= size) return {};
    if (!prefetches) return access();
    // The prefetch hides a line's wait behind the line before, unless that holds few instructions.
    return {0, 0, std::max(0, wait_states + 1 - line_bytes / size)};
  }
};

}  // namespace lcdsim::mcu::cortex_m
