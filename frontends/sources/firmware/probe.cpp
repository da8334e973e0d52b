#include "probe.hpp"

#include <algorithm>

namespace lcdsim::firmware {

wiring::Channel Probe::channel_of(Line pin) {
  const auto channel =
      static_cast<wiring::Channel>(std::find(pins_.begin(), pins_.end(), pin) - pins_.begin());
  if (channel == wiring::max_channels) return wiring::no_channel;
  if (channel == static_cast<wiring::Channel>(pins_.size())) {
    pins_.push_back(pin);
    trace_.channels.push_back(naming_.name_of(pin));
  }
  return channel;
}

void Probe::drive(Time at, int port, const PortDrive& drive, LineSet /*lines*/) {
  advance(at);
  ever_driven_[port] |= drive.driven();
  if (trace_.is_full()) return;
  wiring::Trace::Sample sample = trace_.samples.back();
  for (LineSet rest = ever_driven_[port]; rest != 0; rest &= rest - 1) {
    const Line pin(static_cast<char>('A' + port), __builtin_ctzll(rest));
    const wiring::Channels channel = wiring::only(channel_of(pin));
    sample.high = (sample.high & ~channel) | ((drive.high & pin.mask()) != 0 ? channel : 0);
    sample.low = (sample.low & ~channel) | ((drive.low & pin.mask()) != 0 ? channel : 0);
  }
  if (sample.high == trace_.samples.back().high && sample.low == trace_.samples.back().low) return;
  if (std::exchange(sample.at, now_) == now_) trace_.samples.pop_back();
  trace_.samples.push_back(sample);
}

/// So that the firmware gets on: I2C lines are pulled up, and a busy flag is never set.
PortDrive Probe::sense(Time /*at*/, int port, LineSet /*sampled*/) {
  return is_i2c_ ? PortDrive{0, 0, board::every_line} : PortDrive{ever_driven_[port]};
}

}  // namespace lcdsim::firmware
