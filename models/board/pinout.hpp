#pragma once

#include <lcdsim/buses/core/names.hpp>

#include "naming.hpp"
#include "touch_panel.hpp"

namespace lcdsim::board {

/// Where a processor has its SPI and I2C.
struct SerialLines {
  Line sck, mosi, miso, sda, scl;
};

/// What a board's lines are called, and which of them have a purpose besides the display.
struct Pinout {
  Naming naming;
  SerialLines serial = {};
  TouchPanel panel = {};

  /// Throws InputError.
  Line line_named(const std::string& name) const {
    if (const Line line = naming.find(name)) return line;
    throw InputError(fmt::runtime(naming.complaint), quote(name));
  }
};

}  // namespace lcdsim::board
