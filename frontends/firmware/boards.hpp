#pragma once

#include "firmware.hpp"

namespace lcdsim::firmware {

struct AvrPin {
  char port = 'A';
  int bit = 0;

  constexpr bool operator==(const AvrPin& other) const {
    return port == other.port && bit == other.bit;
  }
};
std::string to_string(AvrPin pin);

/// Where a chip has its SPI and TWI.
struct SerialPins {
  AvrPin sck, mosi, miso, sda, scl;
};
const SerialPins* serial_pins_of(std::string_view mcu);

struct Board {
  std::string_view name, mcu;
  Frequency clock;
  std::string_view pins;  ///< port and bit of Arduino pin 0, 1, 2 and so on
  int first_analog;
};
/// Throws InputError.
const Board& find_board(std::string_view name);

/// Which pins of the AVR are wired to which of the display.
struct Harness {
  std::vector<std::pair<Pin, AvrPin>> wires;
  Levels ties;

  /// Throws InputError.
  Harness(const Request& request, const Port& port, const SerialPins* serial);
};

}  // namespace lcdsim::firmware
