#pragma once

#include <lcdsim/models/core/edge_queue.hpp>

namespace lcdsim::capi {

/// A display's wires in another simulator, which keeps the time and resolves their levels.
class ForeignWires final : public Tappable {
 public:
  /// How long TE runs on after the last edge. A simulation that ends when nothing is left to do
  /// would otherwise never end.
  static constexpr Time longest_silence = 10_s;

  ForeignWires(Device& device, Route route) : device_(device), route_(route) {}

  void leave_open(PinSet pins) { open_ = pins; }
  /// Throws InputError if the time goes back.
  void advance(Time now);
  /// The wires have these levels from now on. They may include the display's own.
  void take(const Levels& wires);
  Time now() const { return now_; }
  /// What the display does to the wires now, its pull-ups included.
  Levels output() const { return output_ | Levels{{}, {}, device_.port().pulled_up}; }
  /// When advance() is next due, even if no wire moves; or forever.
  Time next_update() const;
  /// Whether that leaves out the output's next change, for the long silence before it.
  bool pauses_output() const {
    return output_changes_at_ != forever && output_changes_at_ - moved_at_ > longest_silence;
  }
  /// Says that the wires will not change again in this instant.
  void close_instant() { pending_.commit(forever, *route_.link); }

  Route route() override { return route_; }
  void reroute(Route route) override;
  const Device& device() override;
  const Device& peek() override;
  Names warnings() const override;

 private:
  void add_edge(const Levels& host);

  Device& device_;
  Route route_;
  EdgeQueue pending_{device_};
  Time now_{}, moved_at_{};
  Time judge_at_ = forever, output_changes_at_ = forever;
  PinSet open_;
  Levels wires_, host_;
  Levels output_, output_before_;  ///< in this instant, and as it began
};

}  // namespace lcdsim::capi
