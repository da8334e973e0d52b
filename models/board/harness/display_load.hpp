#pragma once

#include <functional>

#include <lcdsim/models/board/load.hpp>
#include <lcdsim/models/core/host.hpp>

#include "pin_map.hpp"

namespace lcdsim::harness {

using board::LineSet, board::PortDrive, board::SpiBurst, board::SpiByte;

/// A display on a board's lines.
class DisplayLoad final : public board::Load {
 public:
  DisplayLoad(Host& host, const PinMap& map);

  Time now() const override { return host_.driver().now(); }
  void advance(Time to) override { host_.driver().wait_until(to); }
  LineSet wired(int port) const override { return masks_[port]; }
  void drive(Time at, int port, const PortDrive& drive, LineSet lines) override;
  bool takes_bursts(Line clock, Line data) const override {
    return clock && clock == clock_ && data && data == data_;
  }
  void send(const SpiBurst& burst) override;
  bool takes_byte(Line clock, Line data, Line answer) override;
  void send(const SpiByte& byte) override;
  void flush() override { host_.driver().flush(); }
  std::optional<PinSet> wired_as(const std::map<Pin, Line>& lines) const override;
  void send(const Burst& burst) override;
  PortDrive sense(Time at, int port, LineSet sampled) override;
  Time next_change() override;
  void let_go() override;
  void cycle_power(Time off_for) override;

  /// Off for a processor whose changes at one instant are to be one edge. It then flushes itself.
  bool flushes_each_change = true;
  /// Called just before the display sees an edge.
  std::function<void(Time)> on_edge = [](Time /*at*/) {};

 private:
  struct Wire {
    Pin pin;
    LineSet mask;
  };

  Host& host_;
  std::array<std::vector<Wire>, board::port_count> wires_;
  PinSet wired_;
  Line clock_, data_, answer_;  ///< of an SPI
  /// Whether the display is sure not to answer, as far as that has been asked since the last edge.
  std::optional<bool> is_silent_;
  std::array<Edge, 1 + SpiByte::edges> byte_edges_{};
  std::array<LineSet, board::port_count> masks_{};
  bool has_free_outputs_ = false;
};

}  // namespace lcdsim::harness
