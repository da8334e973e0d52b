#pragma once

#include "checker.hpp"
#include "limits.hpp"

namespace lcdsim {

/// Measures intervals against one column of a timing table, and keeps the worst of each.
class Meters {
 public:
  explicit Meters(Limits limits);

  const Limits& limits() const { return limits_; }
  const Limit* row(Interval interval) const { return meter(interval).row; }
  std::string_view chip() const { return limits_.table->chip; }
  Time figure(Interval interval) const { return meter(interval).safe_figure; }
  std::optional<Measurement> worst(Interval interval) const { return meter(interval).worst; }

  /// Checks `times` intervals as long as the one from `from` to `to`, unless `from` is never.
  void measure(Checker& checker, Interval interval, Time from, Time to, std::uint64_t times = 1) {
    if (from == never) return;
    Meter& used = meter(interval);
    used.count += times;
    if (to - from < used.fast_path_threshold) examine(checker, used, to - from, to, times);
  }

  /// Notes an interval that is too short only if the host did something that no wire shows.
  void doubt(Checker& checker, Interval interval, Time from, Time to, std::string_view why,
             std::uint64_t times = 1) const;
  bool is_short(const Checker& checker, Interval interval, Time length) const {
    return checker.judge({length, figure(interval)}) == Judgement::Broken;
  }

  /// An interval of at least this length is legal and no new worst, so only needs counting.
  Time fast_path_threshold(Interval interval) const { return meter(interval).fast_path_threshold; }
  void count(Interval interval, std::uint64_t times) { meter(interval).count += times; }

  /// Also marks the breaches that only come of a clock that is too fast.
  void add_margins(Checker& checker) const;
  [[deprecated("use fast_path_threshold()")]] Time dull_from(Interval interval) const {
    return fast_path_threshold(interval);
  }

 private:
  struct Meter {
    Time fast_path_threshold = never;
    std::uint64_t count = 0;
    const Limit* row = nullptr;
    Time figure{};       ///< below which a breach is an error; may be unlisted
    Time safe_figure{};  ///< below which it is a warning
    std::optional<Measurement> worst;
  };

  Meter& meter(Interval interval) { return meters_[static_cast<std::size_t>(interval)]; }
  const Meter& meter(Interval interval) const {
    return meters_[static_cast<std::size_t>(interval)];
  }
  void examine(Checker& checker, Meter& used, Time measured, Time at, std::uint64_t times);
  void describe(const Limit& row, std::size_t judged_by, Finding& finding) const;
  void gather_under(Interval cycle, Checker& checker) const;

  Limits limits_;
  std::array<Meter, interval_count> meters_;
};

/// Lines that must be steady around a sampling edge.
struct SteadyLines {
  Interval setup;
  Interval hold;
  Time changed_at = never;  ///< the last change since they were sampled
  Time sampled_at = never;  ///< the last sampling since they changed

  void change(Meters& meters, Checker& checker, Time now) {
    meters.measure(checker, hold, sampled_at, now);
    sampled_at = never;
    changed_at = now;
  }
  void sample(Meters& meters, Checker& checker, Time now) {
    meters.measure(checker, setup, changed_at, now);
    changed_at = never;
    sampled_at = now;
  }
};

}  // namespace lcdsim
