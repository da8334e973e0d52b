#pragma once

#include <cmath>

#include <lcdsim/buses/core/units.hpp>

namespace lcdsim::mcu {

/// A count of the CPU's clock, which can change its rate and can stop.
using Cycle = std::uint64_t;
constexpr Cycle no_cycle = ~Cycle{0};

/// Turns cycles into time, and back.
class Clock {
 public:
  /// `cycle` is at `time`, and those after it come at `rate`.
  Clock(Cycle cycle, Time time, Frequency rate)
      : cycle_(cycle),
        time_(time),
        rate_(rate),
        period_(
            static_cast<std::int64_t>(std::ceil(std::ldexp(1e12L, fraction_bits) / rate.hertz))) {}

  Frequency rate() const { return rate_; }
  Time period() const { return length_of(1); }
  /// The least that time_of() puts between cycles this far apart.
  Time length_of(Cycle cycles) const {
    return Time(static_cast<std::int64_t>(Wide{cycles} * period_ >> fraction_bits));
  }
  Time time_of(Cycle cycle) const {
    const Wide elapsed = Wide{static_cast<std::int64_t>(cycle - cycle_)} * period_;
    return time_ +
           Time(static_cast<std::int64_t>((elapsed + (1 << (fraction_bits - 1))) >> fraction_bits));
  }
  /// The first that is not before `time`.
  Cycle cycle_at(Time time) const { return cycle_ + cycles_in(std::max(time - time_, 0_ps)); }
  /// Rounded up.
  Cycle cycles_in(Time interval) const {
    return static_cast<Cycle>(((Wide{interval.count()} << fraction_bits) + period_ - 1) / period_);
  }

 private:
  __extension__ using Wide = __int128;
  static constexpr int fraction_bits = 24;

  Cycle cycle_;
  Time time_;
  Frequency rate_;
  /// In picoseconds, fixed point. It is rounded up, so that a bus clock at its limit stays legal.
  std::int64_t period_;
};

}  // namespace lcdsim::mcu
