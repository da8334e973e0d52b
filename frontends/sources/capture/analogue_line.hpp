#pragma once

#include <map>

#include <lcdsim/models/core/slopes.hpp>

namespace lcdsim::capture {

struct Thresholds {
  Voltage low, high;
};

/// One line in volts. It switches half-way between its thresholds, so that a signal which misses
/// them is still taken; and it measures where its phases settle, and how long its edges take.
class AnalogueLine {
 public:
  struct Settled {
    Level level;
    Voltage voltage;
    Time at;
  };
  struct Edges {
    Time length, at;
    std::uint64_t count;
  };

  /// Edges are timed between `slope`.
  AnalogueLine(Thresholds logic, Thresholds slope, Voltage first);

  /// Returns whether it has switched.
  bool take(Time at, Voltage voltage);
  /// The display acts on the present phase, whose level therefore counts.
  void use() { is_used_ = true; }
  /// After the last sample.
  void finish();

  bool is_high() const { return is_high_; }
  /// Of each level that was used, the phase nearest to the other level; or else the mean of all.
  std::vector<Settled> levels(bool weakest) const;
  /// The mean of the edges, or the slowest where that is more than noise.
  std::optional<Edges> edges(Slope slope) const;
  /// How much noise can change the time between two edges.
  Time jitter() const;
  /// The lowest and the highest sample.
  Thresholds span() const { return span_; }

 private:
  struct Mean {
    double sum = 0, count = 0;

    void add(double volts) { *this = {sum + volts, count + 1}; }
    double value() const { return count > 0 ? sum / count : 0; }
  };
  struct Phases {
    Settled weakest;
    Mean level = {};
  };
  struct Slopes {
    Edges slowest{};
    Time sum{};

    Time mean() const { return sum / static_cast<std::int64_t>(slowest.count); }
  };

  void time_edge(Time at, Voltage voltage);
  void end_phase();
  /// As a share of an edge's length.
  double scatter_by_noise() const;

  Thresholds logic_, slope_, span_;
  bool is_high_;

  // The present phase.
  Time began_{};
  std::vector<float> volts_;  ///< its latest samples
  std::size_t samples_ = 0;
  bool is_used_ = false;
  std::optional<Time> edge_;    ///< how long the edge into it took
  bool came_from_past_ = true;  ///< the phase before had settled past its threshold

  std::optional<bool> was_last_past_high_;  ///< or else past the low threshold
  Time left_at_ = never;                    ///< that threshold

  std::map<Level, Phases> phases_;
  std::map<Slope, Slopes> slopes_;
  Mean noise_;  ///< its sigma, in each phase
};

}  // namespace lcdsim::capture
