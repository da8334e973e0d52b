#pragma once

#include <lcdsim/models/mcu/core/program.hpp>

#include "cpu.hpp"

namespace lcdsim::mcu::cortex_m {

/// As much of a CPU as it takes to say later where it was.
class Snapshot {
 public:
  explicit Snapshot(Cpu& cpu);

  /// From the top of either stack.
  std::optional<Word> word_at(Word address) const;

  std::array<Word, 16> r;
  Word process_sp;

 private:
  struct Window {
    Word start = 0, size = 0;
    std::array<std::uint8_t, 768> bytes;
  };
  std::array<Window, 2> stacks_;
};

/// Finds the callers of a place from `.debug_frame`, through exceptions too.
Backtrace backtrace_of(const Program& program, const Snapshot& snapshot);

}  // namespace lcdsim::mcu::cortex_m
