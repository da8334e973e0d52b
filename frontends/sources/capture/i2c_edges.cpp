#include "i2c_edges.hpp"

#include <algorithm>

namespace lcdsim::capture {

I2cEdges::I2cEdges(EdgeSink& sink, PinSet clock_pins, PinSet data_pins)
    : sink_(sink), clock_pins_(clock_pins), data_pins_(data_pins) {
  step(true, true);
}

void I2cEdges::step(bool scl, bool sda, Time length) {
  const PinSet ones = (scl ? clock_pins_ : PinSet()) | (sda ? data_pins_ : PinSet());
  sink_.put(std::min(now_, longest_run), Levels::driving(clock_pins_ | data_pins_, ones));
  now_ += length;
}

void I2cEdges::start(Time at) {
  now_ = std::max(now_, at);
  if (!std::exchange(is_idle_, false)) {
    step(false, true);
    step(true, true);
  }
  step(true, false);
  step(false, false);
}

void I2cEdges::stop(Time at) {
  now_ = std::max(now_, at);
  if (std::exchange(is_idle_, true)) return;
  step(false, false);
  step(true, false);
  step(true, true);
}

void I2cEdges::byte(Time at, Time clock, std::uint8_t value, bool is_acknowledged) {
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

}  // namespace lcdsim::capture
