#pragma once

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

/// The instructions that take the same time.
enum class Cost : std::uint8_t {
  Simple,
  IfThen,
  Load,
  Store,
  Exclusive,
  Dual,
  TableBranch,
  Special,
  MultiplyAccumulate,
  LongMultiply,
  LongAccumulate,
  Divide,
  FloatMove,
  FloatPair,
  FloatArithmetic,
  FloatAccumulate,
  FloatDivide,
};

/// With no wait states. A branch adds `refill`, and a list one cycle for each register.
Cycles cycles_of(Cost cost, Core core);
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
  Cycles sequential(Word address, int size) const;
};

}  // namespace lcdsim::mcu::cortex_m
