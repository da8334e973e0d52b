#pragma once

#include <lcdsim/buses/core/error.hpp>

#include "limits.hpp"

namespace lcdsim {

/// The intervals that a master produces: the limits of a table, except where they are overridden.
class Timing {
 public:
  explicit Timing(Limits limits);

  /// Makes every row with this datasheet symbol exactly `value`; false if there is none.
  bool set(std::string_view symbol, Time value);
  /// The same for the row of `interval`.
  void set(Interval interval, Time value);
  void reset() { overrides_ = {}; }

  const Limits& limits() const { return limits_; }
  bool overridden(Interval interval) const { return overrides_[index(interval)].has_value(); }
  Time operator[](Interval interval) const { return at_least(interval, never); }
  /// The override if there is one; otherwise the limit, stretched to `wanted`.
  Time at_least(Interval interval, Time wanted) const {
    return overrides_[index(interval)].value_or(std::max(figures_[index(interval)], wanted));
  }

  /// The error for overrides that contradict each other. It names those of `intervals`.
  InputError conflict(std::initializer_list<Interval> intervals, std::string_view why) const;

  /// Both phases of a clock or strobe.
  struct Phases {
    Time first, second;
    Time period() const { return first + second; }
  };
  /// Fits two phases into a cycle. The first is at least `wanted` long; overrides win over limits,
  /// and an overridden cycle squeezes the phases that are not.
  Phases phases(Interval cycle, Interval first, Interval second, Time wanted = {}) const;
  /// Lengthens the phases, as far as they are free, until a line's setup and hold fit into them.
  void make_room(Phases& phases, Interval cycle, Interval first, Interval second, Interval setup,
                 Interval hold) const;

 private:
  static std::size_t index(Interval interval) { return static_cast<std::size_t>(interval); }

  Limits limits_;
  std::array<Time, interval_count> figures_{};
  std::array<std::optional<Time>, interval_count> overrides_{};
};

}  // namespace lcdsim
