#pragma once

#include <avr_ioport.h>
#include <lcdsim/frontends/firmware/mcu.hpp>
#include <lcdsim/models/core/host.hpp>

#include "cpu.hpp"

namespace lcdsim::firmware::avr {

/// The AVR's pins, as far as they are wired to the display.
class Gpio {
 public:
  /// What a peripheral makes of a pin, in place of its PORT bit.
  enum class Override : std::uint8_t { None, Low, High, Sinking, Released, Input };

  /// `before_access` lets the peripherals catch up to a cycle. Throws InputError.
  Gpio(Cpu& cpu, Host& host, const Harness& harness,
       const std::function<void(Cycle)>& before_access);

  void take_over(McuPin pin, Override how);
  /// Sends the pins' levels to the display, if they have changed.
  void put_out(Cycle at);
  bool read(McuPin pin, Cycle at);
  /// Called just before the display sees an edge.
  std::function<void(Time)> on_edge;
  /// Passes outputs such as TE on to the pin interrupts. Returns when to do so again.
  Cycle follow_outputs(Cycle at);

 private:
  struct Wire {
    Pin pin;
    McuPin own;
    avr_ioport_t* port;
    Override taken = Override::None;
  };

  Levels levels_of(const Wire& wire) const;
  /// The wired pins that read as 1.
  PinSet sense(Cycle at, PinSet sampled);
  std::uint8_t read_port(const avr_ioport_t& port, std::uint8_t unwired);

  Cpu& cpu_;
  Host& host_;
  std::vector<Wire> wires_;
  Levels ties_, levels_;
  PinSet outputs_;
};

}  // namespace lcdsim::firmware::avr
