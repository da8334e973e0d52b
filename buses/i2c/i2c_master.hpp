#pragma once

#include <lcdsim/buses/checks/timing.hpp>
#include <lcdsim/buses/core/driver.hpp>

namespace lcdsim {

/// Drives I2C on open-drain lines.
class I2cMaster {
 public:
  I2cMaster(Driver& driver, Limits limits) : driver_(driver), timing_(limits) {}

  Timing& timing() { return timing_; }

  /// A START, or a repeated one inside a transfer, and the address. True if it was acknowledged.
  bool start(std::uint8_t address, bool to_read);
  /// True if the byte was acknowledged.
  bool write(std::uint8_t byte);
  /// Sends the low `count` bits of `bits`, and no acknowledge clock.
  void write_bits(std::uint32_t bits, int count);
  std::uint8_t read(bool acknowledge);
  /// A byte without its acknowledge clock, which write_bits() can then make.
  std::uint8_t read_bits();
  void stop();
  /// Forgets a transfer that was cut off. The next START first frees SDA, if a target still holds
  /// it.
  void restart();
  /// Reads SDA once SCL has risen, for a link on which a target may stretch the clock.
  void allow_stretching() { samples_while_high_ = true; }
  /// How many addresses and bytes nobody has acknowledged.
  std::uint64_t nacks() const { return nacks_; }
  bool is_in_transfer() const { return in_transfer_; }
  /// Of the last STOP, which another master on the bus may have made.
  Time& stopped_at() { return stopped_at_; }

  // Whole transfers, from START to STOP.
  void write_to(std::uint8_t address, std::initializer_list<std::uint8_t> bytes);
  std::uint8_t read_from(std::uint8_t address);

 private:
  Timing::Phases phases() const;
  void set(Pin line, bool one) { driver_.set(line, one ? Level::Floating : Level::Low); }
  /// Sets SDA during the low phase that has just begun, and raises SCL. Returns SDA.
  bool rise_with(bool one);
  bool clock(bool one);
  void clear_bus();

  Driver& driver_;
  Timing timing_;
  bool in_transfer_ = false, was_cut_off_ = false, samples_while_high_ = false;
  std::uint64_t nacks_ = 0;
  Time stopped_at_{};
};

}  // namespace lcdsim
