#pragma once

#include "analogue_line.hpp"

namespace lcdsim::capture {

/// One channel of an oscilloscope at one instant.
struct Sample {
  PinSet pins;
  Voltage voltage;
};

/// The display's inputs, as an oscilloscope's volts reach them.
class Comparators {
 public:
  explicit Comparators(const Setup& setup);

  /// Takes the same channels each time, in the same order.
  Levels take(Time at, Span<Sample> samples);
  /// Reports the worst level and the slowest edges. The capture began at `start` of the run.
  void judge(const Device& device, Time start, Checker& checker);
  /// How long the slowest edge of a strobe or clock took.
  Time slowest_edge() const;
  /// How much noise can change an interval, by the samples so far.
  Time jitter() const;

 private:
  struct Input {
    PinSet pins;
    AnalogueLine line;
  };

  Input input_for(const Sample& first) const;
  bool is_i2c(PinSet pins) const;
  void judge_levels(Time start, Checker& checker) const;

  Setup setup_;
  Thresholds thresholds_;
  PinSet strobes_;  ///< and clocks, that take data from the host
  std::vector<Input> inputs_;
  bool has_clocked_ = false;
};

}  // namespace lcdsim::capture
