#pragma once

#include "driver.hpp"
#include "strobe_receiver.hpp"
#include "timing.hpp"

namespace lcdsim {

/// Drives a 6800 or 8080 parallel bus.
class StrobeMaster {
 public:
  StrobeMaster(Driver& driver, const StrobePins& pins, Limits limits)
      : driver_(driver), pins_(pins), timing_(limits) {}

  Timing& timing() { return timing_; }
  /// For a bus with several chips: changes the strobes and selects that are used.
  void use(const StrobePins& pins) { pins_ = pins; }

  void write(Register target, Lines lines, std::uint32_t value);
  std::uint32_t read(Register source, Lines lines, bool from_frame_memory = false);

 private:
  struct Pulse {
    Time start, end;
    Time over;  ///< when every hold time has passed
  };
  struct Intervals {
    Interval cycle, active, idle, select;
  };

  Pulse plan_pulse(const Intervals& intervals, Time width, Time data_lead, Register target,
                   bool reading);
  void present(PinSet pins, PinSet ones, Interval setup, Time valid_from, Interval hold,
               Time valid_until);

  Driver& driver_;
  StrobePins pins_;
  Timing timing_;
  Time last_start_ = never, last_end_ = never, deselected_at_ = never, bus_free_at_ = never;
};

}  // namespace lcdsim
