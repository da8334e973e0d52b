#include "scan_state.hpp"

namespace lcdsim {

void ScanClock::retune(Time at, Time period) {
  const Time elapsed = at - start_;
  start_ = at - elapsed / period_ * period - elapsed % period_ * period.count() / period_.count();
  period_ = period;
}

ScanState ScanClock::state_at(Time at, const Multiplex& multiplex) const {
  const auto [lines, length, alternates_in_each_line] = multiplex;
  const std::int64_t clocks = (at - start_) / period_, line = clocks / length;
  const auto clock = static_cast<int>(clocks % length);
  const Time rose = start_ + clocks * period_;

  ScanState state;
  state.line = static_cast<int>(line % lines);
  state.osc = at < rose + period_ / 2;
  state.next_osc_edge = rose + (state.osc ? period_ / 2 : period_);
  state.cl1 = clock == length - 1;
  state.m = alternates_in_each_line ? clock >= length / 2 : line / lines % 2 == 1;
  const int next_clock = clock < length / 2 ? length / 2 : state.cl1 ? length : length - 1;
  state.next_change = rose + (next_clock - clock) * period_;
  return state;
}

}  // namespace lcdsim
