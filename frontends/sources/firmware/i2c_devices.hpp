#pragma once

#include <map>

#include <lcdsim/frontends/core/session/controls.hpp>

namespace lcdsim::firmware {

/// The other chips on I2C, at the pins. The first byte written sets a pointer, which
/// steps with every other byte. They answer at once, and check nothing.
class I2cDevices {
 public:
  RegisterChip& operator[](std::uint8_t address) { return devices_[address]; }
  bool empty() const { return devices_.empty(); }

  /// Takes the levels that the master leaves on the lines.
  void follow(bool scl, bool sda);
  bool sinks_sda() const { return sinks_; }

 private:
  enum class Phase : std::uint8_t { Idle, Addressing, Pointer, Write, Read };

  void clock_fell();
  void take_byte();

  std::map<std::uint8_t, RegisterChip> devices_;
  RegisterChip* addressed_ = nullptr;
  Phase phase_ = Phase::Idle;
  int clocks_ = 0;
  std::uint8_t byte_ = 0;
  bool scl_ = true, sda_ = true, sinks_ = false;
};

}  // namespace lcdsim::firmware
