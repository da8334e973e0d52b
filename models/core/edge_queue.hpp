#pragma once

#include "display_link.hpp"

namespace lcdsim {

/// The edges from an event-driven simulator that a display has yet to see. More delta cycles may
/// still change the last, and those that call for no answer wait to be judged in a batch.
class EdgeQueue {
 public:
  /// How late an edge may be judged when the display has nothing to answer.
  static constexpr Time longest_delay = 100_us;

  explicit EdgeQueue(const Device& device) : device_(device) {}

  /// From now on each edge is urgent, for an observer that must hear of it as it happens.
  void be_prompt() { is_prompt_ = true; }
  bool is_prompt() const { return is_prompt_; }
  bool empty() const { return edges_.empty(); }
  bool has_begun() const { return instant_ != never; }

  /// Makes room for the edge of the simulator's instant `now`, which replaces an earlier one of
  /// that instant. True if it has committed edges for that.
  bool open(Time now, DisplayLink& link) {
    if (std::exchange(instant_, now) == now && !edges_.empty()) edges_.pop_back();
    if (edges_.size() < batch_) return false;
    commit(forever, link);
    return true;
  }
  /// True if the edge is urgent: the display may answer it as soon as the instant is over.
  bool add(Time at, const Levels& levels) {
    const Levels& before = edges_.empty() ? device_.host_levels() : edges_.back().levels;
    const PinSet changed = (levels.low ^ before.low) | (levels.high ^ before.high);
    // In place, since copying a new Edge stalls on the stores that have just made it.
    Edge& edge = edges_.emplace_back();
    edge.at = at;
    edge.levels = levels;
    return !(changed - passive_).empty();
  }
  /// Hands the display the edges of the instants before `until`.
  void commit(Time until, DisplayLink& link);

  /// The display after the edge that is left by commit(). That makes it a copy, which lasts until
  /// another edge is looked at.
  const Device& preview();
  /// Keeps that copy in step with Device::poke().
  void poke(Location cell, std::uint32_t value) {
    if (preview_) preview_->poke(cell, value);
  }

 private:
  const Device& device_;
  std::vector<Edge> edges_;
  Time instant_ = never;
  PinSet passive_;  ///< what the display said after the last commit
  std::size_t batch_ = 1;
  bool is_prompt_ = false;
  std::unique_ptr<Device> preview_;
  Edge previewed_{never, {}};
};

/// What the host does to `wires`, on which the display drives `own`. Where both drive the same
/// level, the host cannot be seen.
constexpr Levels without_echo(const Levels& wires, const Levels& own) {
  return wires.with(((wires.low & own.low) | (wires.high & own.high)) - wires.unknown(), {});
}

}  // namespace lcdsim
