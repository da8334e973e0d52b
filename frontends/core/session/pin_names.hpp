#pragma once

#include <tuple>

#include <lcdsim/models/core/setup.hpp>

namespace lcdsim {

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

/// One "PIN=SOURCE" of the command line or a scenario.
struct Assignment {
  std::string pin, source;

  /// Throws InputError.
  static Assignment parse(std::string_view text,
                          std::string_view usage = "--pin takes PIN=SOURCE, as in RW=0");
  /// The level, if the source is 0 or 1.
  std::optional<Level> tie() const;
  /// Whether it is a tie that could also be a name.
  bool is_digit() const { return source == "0" || source == "1"; }
};

}  // namespace lcdsim
