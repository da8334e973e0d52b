#pragma once

#include <algorithm>

#include <lcdsim/frontends/core/files/stop.hpp>
#include <lcdsim/models/core/display_link.hpp>

namespace lcdsim::suite {

/// Cuts the host off from the display once a stop is requested, so that any step ends at once.
class StoppableLink final : public DisplayLink {
 public:
  explicit StoppableLink(DisplayLink& link) : link_(link) {}

  void send(Span<Edge> edges) override {
    if (edges.empty() || !reach(edges[0].at)) return;
    link_.send(edges);
    now_ = edges.back().at;
  }
  void send(const Burst& burst) override {
    for (std::size_t first = 0; first < burst.words.size(); first += longest_burst) {
      const Burst part = burst.part(first, std::min(longest_burst, burst.words.size() - first));
      if (!reach(part.start)) return;
      link_.send(part);
      now_ = part.end();
    }
  }
  void send(const Recording& recording) override { link_.send(recording); }
  Levels sense(Time now, PinSet sampled) override {
    // All low is a display that is ready, which ends any polling.
    return reach(now) ? link_.sense(now, sampled)
                      : Levels::all(db0_17.pins() | Pin::SDA, Level::Low);
  }
  const Device& look(Time now) override { return link_.look(reach(now) ? now : now_); }

 private:
  // Each is well under a second of work, even at the pins or with a waveform.
  static constexpr std::size_t longest_burst = 8192;
  static constexpr Time longest_wait = 1_s;

  /// False once a stop is requested.
  bool reach(Time time) {
    while (time - now_ > longest_wait && !stop_requested()) link_.look(now_ += longest_wait);
    if (stop_requested()) return false;
    now_ = std::max(now_, time);
    return true;
  }

  DisplayLink& link_;
  Time now_{};
};

}  // namespace lcdsim::suite
