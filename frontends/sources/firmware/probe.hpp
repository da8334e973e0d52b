#pragma once

#include <lcdsim/frontends/sources/wiring/wiring.hpp>
#include <lcdsim/models/board/load.hpp>
#include <lcdsim/models/board/naming.hpp>

namespace lcdsim::firmware {

using board::Line, board::LineSet, board::PortDrive;

/// Stands in for the display while its wiring is not known, and records every pin.
class Probe final : public board::Load {
 public:
  Probe(const Bus& bus, const board::Naming& naming)
      : is_i2c_(bus.protocol == Protocol::I2c), naming_(naming) {
    trace_.samples.push_back({});
  }

  Time now() const override { return now_; }
  void advance(Time to) override { now_ = std::max(now_, to); }
  LineSet wired(int /*port*/) const override { return 0; }
  bool reaches(int /*port*/) const override { return true; }
  void drive(Time at, int port, const PortDrive& drive, LineSet lines) override;
  PortDrive sense(Time at, int port, LineSet sampled) override;
  Time next_change() override { return forever; }

  const wiring::Trace& trace() const { return trace_; }
  /// No channel if there are too many.
  wiring::Channel channel_of(Line pin);
  Line pin_of(wiring::Channel channel) const { return pins_[channel]; }

 private:
  bool is_i2c_;
  const board::Naming& naming_;
  Time now_{};
  wiring::Trace trace_;
  std::vector<Line> pins_;
  std::array<LineSet, board::port_count> ever_driven_{};
};

}  // namespace lcdsim::firmware
