#pragma once

#include "meters.hpp"

namespace lcdsim {

/// Judges the pulses on a RESET pin. A short one does no harm if a full one follows before the
/// chip is used, as when a host makes the pin an output before raising it.
class ResetPulses {
 public:
  explicit ResetPulses(Limits limits) : meters_(limits) {}

  void pulse(Time fell, Time rose, Checker& checker);
  /// The chip is used, so a short pulse is what it was left with.
  void use(Checker& checker);
  void conclude(Checker& checker) const;
  const Meters& meters() const { return meters_; }

 private:
  Meters meters_;
  Time short_fell_ = never, short_rose_ = never;
};

}  // namespace lcdsim
