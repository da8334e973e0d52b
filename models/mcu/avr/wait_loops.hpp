#pragma once

#include "soc.hpp"

namespace lcdsim::mcu::avr {

/// Skips the turns of loops that only wait for the time, as Arduino's delay() does.
///
/// No two such turns are alike, since each computes with the timer's count. So one turn is run
/// under watch. Each sum that has the count in it is a straight line in time, up to the tick at
/// which it wraps around. Until the first sum does, every carry stays as it is, and so do the
/// branches.
class WaitLoops {
 public:
  /// As Cpu::run(), but it may return at any time before `until`.
  void run(Soc& soc, Cycle until);

 private:
  void look(Soc& soc, Cycle until);

  Cycle next_look_ = 0, interval_ = 0;
  int searched_ = 0;  ///< instructions, for the start of a turn
  std::vector<std::uint8_t> data_before_;
};

}  // namespace lcdsim::mcu::avr
