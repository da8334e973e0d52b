#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include <lcdsim/models/mcu/core/clock.hpp>

#include "field.hpp"

namespace lcdsim::mcu::avr {

/// A write by the firmware, once the register has taken it.
struct Write {
  Cycle at;
  std::uint8_t value;  ///< as written
  std::uint8_t was;    ///< in the register

  bool sets(Field field) const { return (value & field.mask) != 0; }
};

/// A peripheral's bit in the power reduction register.
struct Gate {
  Field off;
  std::string peripheral;
  /// Whether it has a pin of the display, so that a user needs to hear of it.
  bool drives_display = false;
};

/// What a timer's register does by itself: before `until`, it only counts up in each `tick`.
struct Forecast {
  Cycle until;
  Cycle tick = 0;  ///< zero if it keeps its value
};

/// How an I/O register behaves. By default it is a byte of memory.
struct Register {
  std::uint8_t read_only = 0;  ///< unless they are flags
  std::uint8_t flags = 0;      ///< set by the hardware, and cleared by writing ones
  std::uint8_t strobes = 0;    ///< acted on, but not kept
  const Gate* gate = nullptr;
  bool is_status = false;  ///< so reading it has nothing to do with any pin
  /// Given if firmware may be found waiting on it.
  std::string name;

  /// These bring the hardware up to date, before any access.
  std::vector<std::function<void(Cycle)>> before;
  std::vector<std::function<void(const Write&)>> after;
  /// If reading gives something else than what it holds, or has an effect.
  std::function<std::uint8_t(Cycle)> read;
  /// From each timer that has bits in it, if reading it has no effect.
  std::vector<std::function<Forecast(Cycle)>> forecasts;
};

/// The I/O registers, as the hardware sees them.
class Io {
 public:
  Register& define(int address) { return registers_[address]; }

  std::uint8_t& operator[](int address) { return values_[address]; }
  unsigned operator[](Field field) const { return field.in(values_[field.address]); }
  bool has(Field field) const { return (values_[field.address] & field.mask) != 0; }
  void set(Field field, bool on) {
    values_[field.address] =
        on ? values_[field.address] | field.mask : values_[field.address] & ~field.mask;
  }

  /// A bit that firmware cannot see, for the request of an interrupt that has no flag.
  Field hidden_flag() { return flag(++hidden_flags_, 0); }

 private:
  static constexpr std::size_t size = 0x200;

  std::array<std::uint8_t, size> values_{};
  std::array<Register, size> registers_;
  int hidden_flags_ = 0;  ///< they take the addresses of R1 and up
};

/// A setting that can be changed only within four cycles of setting its enable bit.
class TimedSequence {
 public:
  void open(Cycle at) { closes_ = at + 4; }
  /// Whether a write at this cycle is in time. It ends the sequence.
  bool take(Cycle at) { return at <= std::exchange(closes_, 0); }

 private:
  Cycle closes_ = 0;
};

}  // namespace lcdsim::mcu::avr
