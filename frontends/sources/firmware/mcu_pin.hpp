#pragma once

#include <array>

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/buses/core/units.hpp>

namespace lcdsim::firmware {

/// PB4, or PA15. Port M has the pins that are only analog.
struct McuPin {
  char port = 0;
  int bit = 0;

  constexpr int port_index() const { return port - 'A'; }
  constexpr std::uint16_t mask() const { return static_cast<std::uint16_t>(1U << bit); }
  constexpr explicit operator bool() const { return port != 0; }
  constexpr bool operator==(const McuPin& other) const {
    return port == other.port && bit == other.bit;
  }
  constexpr bool operator<(const McuPin& other) const {
    return port != other.port ? port < other.port : bit < other.bit;
  }
};

constexpr char analog_port = 'M';
constexpr int port_count = analog_port - 'A' + 1;
constexpr McuPin aref_pin{analog_port, 14}, avcc_pin{analog_port, 15};

/// What one party does to the pins of a port, a bit for each.
struct PortDrive {
  std::uint16_t low = 0, high = 0, pulled_up = 0, pulled_down = 0;

  constexpr std::uint16_t driven() const { return low | high; }
  constexpr std::uint16_t defined() const { return driven() | pulled_up | pulled_down; }
  constexpr std::uint16_t ones() const { return (high | (pulled_up & ~pulled_down)) & ~low; }
  /// With `other` on the pins that this does not drive.
  constexpr PortDrive over(const PortDrive& other) const {
    const auto joined = [](unsigned own, unsigned more) {
      return static_cast<std::uint16_t>(own | more);
    };
    return {joined(low, other.low & ~high), joined(high, other.high & ~low),
            joined(pulled_up, other.pulled_up), joined(pulled_down, other.pulled_down)};
  }
  constexpr bool operator==(const PortDrive& other) const {
    return low == other.low && high == other.high && pulled_up == other.pulled_up &&
           pulled_down == other.pulled_down;
  }
};

/// Where a chip has its SPI and I2C.
struct SerialPins {
  McuPin sck, mosi, miso, sda, scl;
};

struct Board {
  std::string_view name, mcu;
  Frequency clock;
  Voltage supply;
  std::string_view pins = {};  ///< port and bit of Arduino pin 0, 1, 2 and so on
  int first_analog = 0;
};

std::string to_string(McuPin pin);
/// As the board names it, if there is one and it does.
std::string name_on(const Board* board, McuPin pin);
/// From either name. Throws InputError.
McuPin parse_pin(std::string_view text, const Board* board);
/// From a list such as "B4 D0 - A7", in which "-" is no pin.
std::vector<McuPin> pins_in(std::string_view list);

}  // namespace lcdsim::firmware
