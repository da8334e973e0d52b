#pragma once

#include "request.hpp"
#include "touch_panel.hpp"

namespace lcdsim::firmware {

/// Which pins of the MCU are wired to which of the display.
struct Harness {
  std::vector<std::pair<Pin, McuPin>> wires;
  Levels ties;
  TouchPanel panel;
  McuPin scl, sda;  ///< of the I2C bus that other devices are on
  PinSet given;     ///< by the user
  PinSet missing;

  /// Throws InputError, but not for what is missing.
  Harness(const std::vector<Assignment>& assignments, const Port& port, const Board* board,
          const SerialPins& serial);
};

}  // namespace lcdsim::firmware
