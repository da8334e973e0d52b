#pragma once

#include <lcdsim/models/board/controls.hpp>
#include <lcdsim/models/board/pinout.hpp>

#include "pin_names.hpp"

/// Joins a display to a board.
namespace lcdsim::harness {

using board::Line;

/// Which lines of a board are wired to which pins of a display.
class PinMap {
 public:
  /// A serial display's SCL and SDA are on the board's bus, unless they are given. Throws
  /// InputError, but not for what is missing.
  PinMap(const std::vector<board::Assignment>& assignments, const Port& port,
         board::Pinout platform);

  /// Unless the pin or the line is taken, or does not exist.
  void wire_by_default(Pin pin, Line line);
  bool is_wired(Pin pin, Line line) const;
  /// The pins that the bus needs, and that have neither a wire nor a tie.
  PinSet missing() const { return port_.needed - connected_; }
  /// With the display's usual ones for the pins that are left out.
  Levels ties() const { return ties_ | port_.ties(port_.pins - connected_); }

  board::Pinout pinout;  ///< with the touch panel, and with other I2C chips on the display's bus
  std::vector<std::pair<Pin, Line>> wires;
  PinSet given;  ///< by the user

 private:
  void assign(const std::string& name, const std::string& source);

  Port port_;
  PinSet connected_;
  Levels ties_;
};

}  // namespace lcdsim::harness
