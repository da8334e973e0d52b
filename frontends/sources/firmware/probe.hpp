#pragma once

#include <lcdsim/frontends/sources/wiring/wiring.hpp>

#include "load.hpp"

namespace lcdsim::firmware {

/// Stands in for the display while its wiring is not known, and records every pin.
class Probe final : public Load {
 public:
  Probe(const Bus& bus, const Board* board)
      : is_i2c_(bus.protocol == Protocol::I2c), board_(board) {
    trace_.samples.push_back({});
  }

  Time now() const override { return now_; }
  void advance(Time to) override { now_ = std::max(now_, to); }
  std::uint16_t wired(int /*port*/) const override { return 0; }
  bool reaches(int /*port*/) const override { return true; }
  void drive(Time at, int port, const PortDrive& drive) override;
  PortDrive sense(Time at, int port, std::uint16_t sampled) override;
  Time next_change() override { return forever; }

  const wiring::Trace& trace() const { return trace_; }
  /// No channel if there are too many.
  wiring::Channel channel_of(McuPin pin);
  McuPin pin_of(wiring::Channel channel) const { return pins_[channel]; }

 private:
  bool is_i2c_;
  const Board* board_;
  Time now_{};
  wiring::Trace trace_;
  std::vector<McuPin> pins_;
  std::array<std::uint16_t, port_count> ever_driven_{};
};

}  // namespace lcdsim::firmware
