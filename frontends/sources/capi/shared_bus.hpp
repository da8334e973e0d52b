#pragma once

#include <lcdsim/models/core/host.hpp>

namespace lcdsim::capi {

/// A host's link to its own display, through which the other displays on the bus see its traffic
/// and answer it. Their hosts have to be at rest meanwhile.
class SharedBus final : public DisplayLink {
 public:
  explicit SharedBus(DisplayLink& own) : own_(own) {}

  /// Both ways. `host` and `other_host` are those that use the two links.
  void join(Host& host, SharedBus& other, Host& other_host);
  void leave();

  void send(Span<Edge> edges) override;
  void send(const Burst& burst) override;
  void send(const Recording& recording) override { own_.send(recording); }
  void dim(Dimming dimming) override { own_.dim(dimming); }
  Levels sense(Time now, PinSet sampled) override;
  const Device& look(Time now) override { return own_.look(now); }

 private:
  struct Neighbour {
    SharedBus* link;
    Driver* driver;
    PinSet shared;
  };

  DisplayLink& own_;
  std::vector<Neighbour> neighbours_;
  std::vector<Edge> passed_on_;
};

}  // namespace lcdsim::capi
