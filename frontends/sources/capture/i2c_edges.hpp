#pragma once

#include "reader.hpp"

namespace lcdsim::capture {

/// Makes up the edges of I2C traffic of which only the bytes and their times are known. Nothing
/// begins before the last thing has ended.
class I2cEdges {
 public:
  /// Longer than any spike that a chip ignores.
  static constexpr Time shortest_step = 150_ns;
  /// What a STOP and a START take.
  static constexpr Time conditions = 5 * shortest_step;

  I2cEdges(EdgeSink& sink, PinSet clock_pins, PinSet data_pins);

  void start(Time at);
  void stop(Time at);
  /// Eight bits and the acknowledge.
  void byte(Time at, Time clock, std::uint8_t value, bool is_acknowledged);
  Time now() const { return now_; }

 private:
  void step(bool scl, bool sda, Time length = shortest_step);

  EdgeSink& sink_;
  PinSet clock_pins_, data_pins_;
  Time now_{};
  bool is_idle_ = true;
};

}  // namespace lcdsim::capture
