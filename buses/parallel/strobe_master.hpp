#pragma once

#include <algorithm>

#include <lcdsim/buses/checks/timing.hpp>
#include <lcdsim/buses/core/driver.hpp>

#include "strobe_receiver.hpp"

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
  /// The same edges as a write() for each, but most of them in a burst.
  void write_many(Register target, Lines lines, Span<std::uint32_t> values);
  std::uint32_t read(Register source, Lines lines, bool from_frame_memory = false);
  /// Forgets a transfer that was cut off.
  void restart() {
    last_start_ = last_end_ = deselected_at_ = bus_free_at_ = never;
    left_selected_ = {};
  }

 private:
  struct Pulse {
    Time start, end;
    Time over;  ///< when every hold time has passed
  };
  /// How long each line is valid before a pulse starts, or after it ends.
  struct Margins {
    Time address, direction, select, data;

    Time longest() const { return std::max({address, direction, select, data, 0_ps}); }
  };
  struct Shape {
    Time width;
    std::optional<Time> gap;  ///< between two pulses, if an override fixes it
    Margins before, after;
    bool stays_selected = false;
  };

  Shape shape_of(const PulseIntervals& kind, Time width) const;
  Shape write_shape() const;
  void squeeze(Shape& shape, const PulseIntervals& kind) const;
  Time earliest_start(const Shape& shape, PinSet strobe, bool reading) const;
  Pulse plan_pulse(const PulseIntervals& kind, const Shape& shape, Register target);
  void plan_select(const PulseIntervals& kind, const Shape& shape, const Pulse& pulse);
  void present(PinSet pins, PinSet ones, Interval setup, Time valid_from, Interval hold,
               Time valid_until);

  Driver& driver_;
  StrobePins pins_;
  Timing timing_;
  const PulseIntervals* last_kind_ = &PulseIntervals::write;
  Time last_start_ = never, last_end_ = never, deselected_at_ = never, bus_free_at_ = never;
  PinSet left_selected_;
};

}  // namespace lcdsim
