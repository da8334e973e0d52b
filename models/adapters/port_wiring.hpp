#pragma once

#include <array>

#include <lcdsim/buses/core/pins.hpp>

namespace lcdsim {

/// What an expander does to its eight pins, a bit for each. A pin in none of these is an input.
struct PortLevels {
  std::uint8_t low = 0, high = 0, pulled_up = 0;

  std::uint8_t ones() const { return high | pulled_up; }
};

/// What the expander's eight pins are connected to.
struct PortWiring {
  static constexpr std::string_view commonest = "RS,RW,E,BL,DB4,DB5,DB6,DB7";

  std::array<PinSet, 8> pins;
  std::uint8_t backlight = 0;  ///< its bit of the port
  bool backlight_active_low = false;

  /// An empty text stands for `usual`. Throws InputError.
  static PortWiring parse(std::string_view text, std::string_view usual = commonest);
  static void check(std::string_view text) { parse(text); }

  std::uint8_t port_for(PinSet ones) const;
  PinSet pins_for(std::uint8_t port) const;
  PinSet wired() const { return pins_for(0xFF); }
  bool lights(const PortLevels& port) const {
    return backlight == 0 || ((backlight_active_low ? port.low : port.ones()) & backlight) != 0;
  }
};

}  // namespace lcdsim
