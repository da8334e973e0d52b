#pragma once

#include <lcdsim/models/core/setup.hpp>

namespace lcdsim {

/// The pin of `port` that people mean by `name`: "d4", "EN", "/RST", "lcd_mosi", "data[3]".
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
