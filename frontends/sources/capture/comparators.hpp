#pragma once

#include <map>

#include <lcdsim/models/core/slopes.hpp>

namespace lcdsim::capture {

/// One channel of an oscilloscope at one instant.
struct Sample {
  PinSet pins;
  Voltage voltage;
};

/// The display's inputs, as an oscilloscope's volts reach them. They switch half-way from VIL to
/// VIH, so that a signal which breaks those limits is reported and still taken.
class Comparators {
 public:
  explicit Comparators(const Setup& setup);

  /// Takes the same channels each time, in the same order.
  Levels take(Time at, Span<Sample> samples);
  /// Reports the worst levels and edges. The capture began at `start` of the run.
  void judge(const Device& device, Time start, Checker& checker);
  /// How long the slowest edge of a strobe or clock took.
  Time slowest_edge() const;

 private:
  struct Worst {
    Voltage voltage;
    Time at;
  };

  struct Input {
    PinSet pins;
    Voltage slope_low, slope_high;  ///< between which an edge is timed
    bool is_high = false;
    Voltage peak;

    // The present high or low phase.
    Time began{};
    std::vector<float> volts = {};  ///< its latest samples
    std::size_t samples = 0;
    std::uint64_t clocks_before = 0;

    // The present edge.
    std::optional<Slope> slope = {};  ///< that leads away from the last threshold it was past
    Time left_at = never;             ///< that threshold
    std::map<Slope, SlowestEdge> slowest = {};

    /// The lowest and the highest that each level has settled at.
    std::map<Level, std::pair<Worst, Worst>> extremes = {};
  };

  Input input_for(const Sample& first) const;
  void follow_level(Input& input, Time at, Voltage voltage) const;
  static void follow_slope(Input& input, Time at, Voltage voltage);
  void end_phase(Input& input) const;
  void judge_level(const Input& input, Level level, Worst worst, Checker& checker) const;

  Setup setup_;
  Voltage vil_, vih_;
  PinSet clock_pins_;
  std::vector<Input> inputs_;
  std::uint64_t clocks_ = 0;  ///< edges of the strobes and clocks
};

}  // namespace lcdsim::capture
