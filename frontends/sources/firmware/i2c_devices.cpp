#include "i2c_devices.hpp"

#include <utility>

namespace lcdsim::firmware {

void I2cDevices::follow(bool scl, bool sda) {
  const bool was_high = std::exchange(scl_, scl), data_moved = std::exchange(sda_, sda) != sda;
  if (scl && was_high && data_moved) {
    phase_ = sda ? Phase::Idle : Phase::Addressing;
    clocks_ = 0;
    sinks_ = false;
  }
  if (phase_ == Phase::Idle || scl == was_high) return;
  if (!scl) return clock_fell();
  if (++clocks_ <= 8 && phase_ != Phase::Read)
    byte_ = static_cast<std::uint8_t>(byte_ << 1 | (sda ? 1 : 0));
  const bool is_refused = clocks_ == 9 && phase_ == Phase::Read && sda && !sinks_;
  if (is_refused) phase_ = Phase::Idle;
}

void I2cDevices::clock_fell() {
  sinks_ = false;
  if (clocks_ == 8 && phase_ != Phase::Read) return take_byte();
  if (clocks_ == 9) clocks_ = 0;
  if (phase_ != Phase::Read || clocks_ == 8) return;
  if (clocks_ == 0) byte_ = addressed_->registers[addressed_->pointer++];
  sinks_ = (byte_ >> (7 - clocks_) & 1) == 0;
}

void I2cDevices::take_byte() {
  if (phase_ == Phase::Addressing) {
    const auto found = devices_.find(byte_ >> 1);
    addressed_ = found != devices_.end() ? &found->second : nullptr;
    phase_ = addressed_ == nullptr ? Phase::Idle : (byte_ & 1) != 0 ? Phase::Read : Phase::Pointer;
  } else if (std::exchange(phase_, Phase::Write) == Phase::Pointer) {
    addressed_->pointer = byte_;
  } else {
    addressed_->registers[addressed_->pointer++] = byte_;
  }
  sinks_ = phase_ != Phase::Idle;
}

}  // namespace lcdsim::firmware
