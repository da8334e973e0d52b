#pragma once

#include <tuple>

#include <lcdsim/models/core/setup.hpp>

namespace lcdsim::harness {

/// The pin that a name stands for, and how surely.
struct Meaning {
  /// What an HDL port's name says of it.
  enum class Direction : std::uint8_t { Unstated, Output, Input };

  Pin pin;
  bool mentions_display;
  bool is_generic;  ///< such as "clk", which any design has for itself
  Direction direction;
  bool is_synonym;

  /// Lower for the likelier of two names.
  auto rank() const { return std::tuple(!mentions_display, is_generic, direction, is_synonym); }
};

/// What people mean by `name` on `port`: "d4", "EN", "/RST", "o_lcd_mosi", "data[3]".
std::optional<Meaning> meaning_of(std::string_view name, const Port& port);
bool mentions_display(std::string_view name);
/// Only the pin.
std::optional<Pin> pin_meant_by(std::string_view name, const Port& port);
/// The same, but throws InputError if there is none.
Pin find_pin(std::string_view name, const Port& port);

}  // namespace lcdsim::harness
