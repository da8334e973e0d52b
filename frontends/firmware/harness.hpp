#pragma once

#include "request.hpp"

namespace lcdsim::firmware {

struct McuPin {
  char port = 'A';
  int bit = 0;

  constexpr bool operator==(const McuPin& other) const {
    return port == other.port && bit == other.bit;
  }
};
std::string to_string(McuPin pin);

/// Where a chip has its SPI and I2C.
struct SerialPins {
  McuPin sck, mosi, miso, sda, scl;
};

struct Board {
  std::string_view name, mcu;
  Frequency clock;
  std::string_view pins;  ///< port and bit of Arduino pin 0, 1, 2 and so on
  int first_analog;
};

/// Which pins of the MCU are wired to which of the display.
struct Harness {
  std::vector<std::pair<Pin, McuPin>> wires;
  Levels ties;

  /// Throws InputError.
  Harness(const Request& request, const Port& port, const Board* board, const SerialPins* serial);
};

}  // namespace lcdsim::firmware
