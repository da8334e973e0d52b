#include "i2c_devices.hpp"

#include <algorithm>

#include <lcdsim/buses/core/error.hpp>

namespace lcdsim::board {

void RegisterChip::set(std::uint8_t first, const std::vector<std::uint32_t>& values) {
  if (first + values.size() > registers_.size())
    throw InputError("a device has {} registers", registers_.size());
  std::copy(values.begin(), values.end(), registers_.begin() + first);
}

RegisterChip* I2cDevices::find(std::uint8_t address) {
  const auto found = devices_.find(address);
  return found != devices_.end() ? &found->second : nullptr;
}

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
  if (clocks_ == 0) byte_ = addressed_->read();
  sinks_ = (byte_ >> (7 - clocks_) & 1) == 0;
}

void I2cDevices::take_byte() {
  if (phase_ == Phase::Addressing) {
    addressed_ = find(byte_ >> 1);
    phase_ = addressed_ == nullptr ? Phase::Idle : (byte_ & 1) != 0 ? Phase::Read : Phase::Write;
    if (addressed_ != nullptr) addressed_->start();
  } else {
    addressed_->write(byte_);
  }
  sinks_ = phase_ != Phase::Idle;
}

}  // namespace lcdsim::board
