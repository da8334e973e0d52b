#pragma once

#include <algorithm>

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

  I2cEdges(EdgeSink& sink, PinSet clock_pins, PinSet data_pins)
      : sink_(sink), clock_pins_(clock_pins), data_pins_(data_pins) {
    step(true, true);
  }

  void start(Time at) {
    now_ = std::max(now_, at);
    if (!std::exchange(is_idle_, false)) {
      step(false, true);
      step(true, true);
    }
    step(true, false);
    step(false, false);
  }
  void stop(Time at) {
    now_ = std::max(now_, at);
    if (std::exchange(is_idle_, true)) return;
    step(false, false);
    step(true, false);
    step(true, true);
  }
  /// Eight bits and the acknowledge.
  void byte(Time at, Time clock, std::uint8_t value, bool is_acknowledged) {
    now_ = std::max(now_, at);
    is_idle_ = false;
    const Time half = std::max(clock / 2, shortest_step);
    const unsigned bits = value << 1 | (is_acknowledged ? 0 : 1);
    for (int bit = 8; bit >= 0; --bit) {
      step(false, (bits >> bit & 1) != 0, half);
      step(true, (bits >> bit & 1) != 0, half);
    }
    step(false, !is_acknowledged, 0_ps);
  }
  Time now() const { return now_; }

 private:
  void step(bool scl, bool sda, Time length = shortest_step) {
    const PinSet ones = (scl ? clock_pins_ : PinSet()) | (sda ? data_pins_ : PinSet());
    sink_.put(std::min(now_, longest_run), Levels::driving(clock_pins_ | data_pins_, ones));
    now_ += length;
  }

  EdgeSink& sink_;
  PinSet clock_pins_, data_pins_;
  Time now_{};
  bool is_idle_ = true;
};

}  // namespace lcdsim::capture
