#pragma once

#include <lcdsim/frontends/core/session/session.hpp>

#include "harness.hpp"
#include "load.hpp"

namespace lcdsim::firmware {

class DisplayLoad final : public Load {
 public:
  /// `on_edge` is called just before the display sees an edge.
  DisplayLoad(Host& host, const Harness& harness, std::function<void(Time)> on_edge);

  Time now() const override { return host_.driver().now(); }
  void advance(Time to) override { host_.driver().wait_until(to); }
  std::uint16_t wired(int port) const override { return masks_[port]; }
  void drive(Time at, int port, const PortDrive& drive) override;
  bool takes_bursts(McuPin clock, McuPin data) const override {
    return clock && clock == clock_ && data && data == data_;
  }
  void send(const SpiBurst& burst) override;
  bool takes_byte(McuPin clock, McuPin data, McuPin answer) override;
  void send(const SpiByte& byte) override;
  void flush() override { host_.driver().flush(); }
  std::optional<PinSet> wired_as(const std::map<Pin, McuPin>& lines) const override;
  void send(const Burst& burst) override;
  PortDrive sense(Time at, int port, std::uint16_t sampled) override;
  Time next_change() override;
  void let_go() override;
  void cycle_power(Time off_for) override;

 private:
  struct Wire {
    Pin pin;
    std::uint16_t mask;
  };

  Host& host_;
  std::function<void(Time)> on_edge_;
  std::array<std::vector<Wire>, port_count> wires_;
  PinSet wired_;
  McuPin clock_, data_, answer_;  ///< of an SPI
  /// Whether the display is sure not to answer, as far as that has been asked since the last edge.
  std::optional<bool> is_silent_;
  std::array<Edge, 1 + SpiByte::edges> byte_edges_{};
  std::array<std::uint16_t, port_count> masks_{};
  bool has_free_outputs_ = false;
};

}  // namespace lcdsim::firmware
