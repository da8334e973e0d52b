#pragma once

#include <algorithm>
#include <optional>

#include <lcdsim/buses/core/units.hpp>

namespace lcdsim {

/// Tells from a switch's edges whether it dims a lamp, and how far.
class PwmMeter {
 public:
  /// Anything slower is seen as blinking.
  static constexpr Time longest_period = 25_ms;

  void follow(Time at, bool is_on) {
    if (std::exchange(is_on_, is_on) == is_on) return;
    if (!is_on) {
      on_for_ = at - on_at_;
      return;
    }
    period_ = at - std::exchange(on_at_, at);
    periods_ = period_ <= longest_period && period_ > 0_ps ? std::min(periods_ + 1, enough) : 0;
    if (periods_ > 0) duty_ = in_seconds(on_for_) / in_seconds(period_);
  }

  /// The share of the last period for which it was on; nothing if no PWM is running.
  std::optional<double> duty(Time now) const {
    const bool runs = periods_ == enough && now - on_at_ <= 2 * period_;
    return runs ? std::optional(duty_) : std::nullopt;
  }

 private:
  /// A start-up may switch the lamp a few times, too.
  static constexpr int enough = 3;

  Time on_at_ = never, on_for_{}, period_{};
  double duty_ = 1;
  int periods_ = 0;
  bool is_on_ = true;
};

}  // namespace lcdsim
