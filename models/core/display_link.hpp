#pragma once

#include <lcdsim/buses/core/link.hpp>

#include "device.hpp"

namespace lcdsim {

/// A link through which the host can also look inside the display.
class DisplayLink : public Link {
 public:
  using Link::send;
  virtual void send(const Recording& recording) = 0;
  /// Takes effect with the last edge. Only the links that the C API uses pass it on.
  virtual void dim(Dimming /*dimming*/) {}
  /// The display as it is at `now`.
  virtual const Device& look(Time now) = 0;
};

/// Calls a device directly, without a kernel.
class DirectLink final : public DisplayLink {
 public:
  explicit DirectLink(Device& device) : device_(device) {}

  void send(Span<Edge> edges) override { device_.apply(edges); }
  void send(const Burst& burst) override { device_.apply(burst); }
  void send(const Recording& recording) override { device_.apply(recording); }
  void dim(Dimming dimming) override { device_.dim(dimming); }
  Levels sense(Time now, PinSet sampled) override { return device_.sense(now, sampled); }
  const Device& look(Time now) override {
    device_.advance(now);
    return device_;
  }

 private:
  Device& device_;
};

/// A display that someone else drives, and whose input can be led through other links.
class Tappable {
 public:
  struct Route {
    DisplayLink* link;
    Observer* observer;
  };

  virtual Route route() = 0;
  virtual void reroute(Route route) = 0;
  /// The display after everything that has been done so far.
  virtual const Device& device() = 0;
  /// The same, but without the changes of this instant, to which more may be added.
  virtual const Device& peek() = 0;
  /// What is wrong with the way that it is connected.
  virtual Names warnings() const { return {}; }

 protected:
  ~Tappable() = default;
};

}  // namespace lcdsim
