#pragma once

#include "history.hpp"

namespace lcdsim::history {

/// Moves through a history: cheaply forwards, and backwards from a snapshot.
class Player {
 public:
  explicit Player(const History& history) : history_(history) {}

  /// The display at `at`, which may lie after the end; in a gap, the latest still before it.
  /// Valid until the next call.
  const Device& seek(Time at);
  /// The display as a chapter begins, before any of its input.
  const Device& start_at(std::size_t chapter);
  /// Plays on to `at` for an observer, from where it is. It stops where a gap begins.
  const Device& play_on(Time at, Observer& observer);
  /// Forgets its place, for when the history has grown into time that it has passed.
  void forget() { device_.reset(); }

 private:
  void open(const History::Chapter& chapter);
  /// False if the tape ends before `at`.
  bool play_tape(Time at);
  void play_edges(Time at);
  void play_burst(Time at);

  const History& history_;
  std::unique_ptr<Device> device_;
  std::uint64_t chapter_ = 0;  ///< its number
  std::optional<Tape::Reader> reader_;
  // What has been read and not yet played; the edges come first.
  Span<Edge> edges_;
  Burst burst_{};
  std::vector<Edge> split_word_;
};

}  // namespace lcdsim::history
