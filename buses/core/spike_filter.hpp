#pragma once

#include <vector>

#include "pins.hpp"

namespace lcdsim {

/// Drops short pulses on open-drain inputs. It holds each edge back until the edge has outlasted
/// the longest spike, and then passes it on with its own time.
class SpikeFilter {
 public:
  SpikeFilter(PinSet pins, Time longest_spike) : pins_(pins), longest_spike_(longest_spike) {}

  /// Call release() for the edge's time first.
  void hold(const Edge& edge);
  /// Calls `pass` with each edge that has proved itself by `now`.
  template <class Pass>
  void release(Time now, Pass&& pass) {
    for (; next_release() <= now; held_.erase(held_.begin())) {
      passed_ = held_.front().levels;
      pass(held_.front());
    }
  }

  /// The time of the first edge that is held back.
  Time oldest() const { return held_.empty() ? forever : held_.front().at; }
  Time next_release() const { return held_.empty() ? forever : oldest() + longest_spike_ + 1_ps; }
  const Levels& latest() const { return held_.empty() ? passed_ : held_.back().levels; }

 private:
  PinSet pins_;
  Time longest_spike_;
  Levels passed_;
  std::vector<Edge> held_;
};

}  // namespace lcdsim
