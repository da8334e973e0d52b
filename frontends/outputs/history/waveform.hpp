#pragma once

#include <algorithm>

#include "player.hpp"

namespace lcdsim::history {

/// The wires around a finding, ready to be drawn.
struct Waveform {
  /// A stretch of one level, or of one value of the data bus.
  struct Segment {
    Time from, to;
    Level level;        ///< of a single pin
    std::string label;  ///< of a bus that is driven
  };
  struct Trace {
    std::string name;
    std::vector<Segment> segments;
  };
  struct Bar {
    Time from, to;
    std::string label;
  };

  Time from{}, to{};
  std::vector<Trace> traces;  ///< none, if the history has dropped them
  std::optional<Bar> measured, required;

  Waveform() = default;
  Waveform(const History& history, const Port& port, const Finding& finding);
  /// From 0 at the left edge to 1 at the right.
  double position(Time at) const {
    return in_seconds(std::clamp(at, from, to) - from) / in_seconds(to - from);
  }
};

}  // namespace lcdsim::history
