#pragma once

#include <array>
#include <map>

#include <lcdsim/buses/spi/spi_master.hpp>

#include "line.hpp"

namespace lcdsim::board {

/// Bytes that an SPI sends back to back, each with its highest bit first.
struct SpiBurst {
  Time start, length;
  SpiMode mode;  ///< not mode 1
  Span<std::uint32_t> bytes;
};

/// One byte of an SPI master.
struct SpiByte {
  static constexpr int edges = 16;

  struct Step {
    Time at;
    bool sck, mosi;
  };

  std::array<Step, 1 + edges> steps;  ///< its start, and each edge of the clock
};

/// What hangs on a processor's lines and keeps the time: the display, or a probe in its place.
class Load {
 public:
  virtual ~Load() = default;

  virtual Time now() const = 0;
  virtual void advance(Time to) = 0;
  /// The pins of a port that it is wired to.
  virtual LineSet wired(int port) const = 0;
  /// Only `lines` are as in `drive`; the others stay as they are.
  virtual void drive(Time at, int port, const PortDrive& drive, LineSet lines) = 0;
  /// Whether it may hold any kind of device, and not just displays.
  virtual bool is_open() const { return false; }
  /// Whether send() can stand for the edges on these pins.
  virtual bool takes_bursts(Line /*clock*/, Line /*data*/) const { return false; }
  virtual void send(const SpiBurst& /*burst*/) {}
  /// The same for one byte, during which it has to leave `answer` alone.
  virtual bool takes_byte(Line /*clock*/, Line /*data*/, Line /*answer*/) { return false; }
  virtual void send(const SpiByte& /*byte*/) {}
  /// Such bytes may wait until this or anything else is called.
  virtual void flush() {}
  /// Those of its pins that are wired as in `lines`; nothing if any other is on one of those lines.
  virtual std::optional<PinSet> wired_as(const std::map<Pin, Line>& /*lines*/) const { return {}; }
  /// On such pins.
  virtual void send(const Burst& /*burst*/) {}
  /// Whether sense() has anything to say on a port.
  virtual bool reaches(int port) const { return wired(port) != 0; }
  /// What it does to a port's pins. The firmware is reading those in `sampled`.
  virtual PortDrive sense(Time at, int port, LineSet sampled) = 0;
  /// When to look again at outputs that change by themselves, such as TE or a late acknowledge.
  virtual Time next_change() = 0;
  /// The MCU is reset from outside, and lets go of all its pins.
  virtual void let_go() {}
  /// The whole board loses its supply for a time, and so nothing drives the wires.
  virtual void cycle_power(Time off_for) { advance(now() + off_for); }
};

}  // namespace lcdsim::board
