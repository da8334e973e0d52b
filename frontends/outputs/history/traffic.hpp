#pragma once

#include "player.hpp"

namespace lcdsim::history {

/// The decoded traffic of one chapter, a row for each command. A whole run's would fill the memory,
/// so it is made when it is wanted, by playing the chapter again.
class TrafficPage final : private Observer {
 public:
  explicit TrafficPage(const History& history) : history_(history), player_(history) {}

  /// Goes to the chapter of `at`, and catches up with it if it has grown.
  void turn_to(Time at);

  /// In the order in which they began.
  const std::vector<Summary>& rows() const { return rows_; }
  Stretch span() const { return span_; }
  bool is_dropped() const { return is_dropped_; }
  /// How many rows have begun by `at`.
  std::size_t rows_by(Time at) const;
  /// The nearest end of a row after `at`, or before it for a `direction` of -1. It turns pages,
  /// and stops at each still of a gap, and at the ends of the history.
  Time step(Time at, int direction);

 private:
  bool wants_summaries() const override { return true; }
  void on_summary(const Summary& summary) override { add(summary); }
  std::size_t add(const Summary& summary);

  const History& history_;
  Player player_;
  std::optional<std::uint64_t> chapter_;  ///< its number
  Stretch span_{};
  bool is_dropped_ = false;
  std::vector<Summary> rows_;
  std::optional<std::size_t> open_row_;
};

}  // namespace lcdsim::history
