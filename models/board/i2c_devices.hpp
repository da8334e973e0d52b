#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

namespace lcdsim::board {

/// A chip on I2C that is only registers. The first byte written to it sets a pointer, which steps
/// with every other byte.
class RegisterChip {
 public:
  /// Throws InputError.
  void set(std::uint8_t first, const std::vector<std::uint32_t>& values);

  /// A START has addressed it.
  void start() { has_pointer_ = false; }
  void write(std::uint8_t byte) {
    (std::exchange(has_pointer_, true) ? registers_[pointer_++] : pointer_) = byte;
  }
  std::uint8_t read() { return registers_[pointer_++]; }

 private:
  std::array<std::uint8_t, 256> registers_{};
  std::uint8_t pointer_ = 0;
  bool has_pointer_ = false;
};

/// The chips on I2C besides the display, at the pins. They answer at once, and check nothing.
class I2cDevices {
 public:
  RegisterChip& operator[](std::uint8_t address) { return devices_[address]; }
  /// Null if nothing has that address.
  RegisterChip* find(std::uint8_t address);
  bool empty() const { return devices_.empty(); }

  /// Takes the levels that the master leaves on the lines.
  void follow(bool scl, bool sda);
  bool sinks_sda() const { return sinks_; }

 private:
  enum class Phase : std::uint8_t { Idle, Addressing, Write, Read };

  void clock_fell();
  void take_byte();

  std::map<std::uint8_t, RegisterChip> devices_;
  RegisterChip* addressed_ = nullptr;
  Phase phase_ = Phase::Idle;
  int clocks_ = 0;
  std::uint8_t byte_ = 0;
  bool scl_ = true, sda_ = true, sinks_ = false;
};

}  // namespace lcdsim::board
