#pragma once

#include <array>
#include <optional>

#include <lcdsim/buses/core/units.hpp>

#include "line.hpp"

namespace lcdsim::board {

/// A 4-wire resistive touch panel: two plates, which a finger joins at one place.
struct TouchPanel {
  static constexpr std::string_view terminal_names[] = {"XL", "XR", "YU", "YD"};
  static constexpr std::size_t terminal_count = std::size(terminal_names);

  /// A voltage behind a resistance.
  struct Source {
    double volts = 0, siemens = 0;
  };

  std::array<Line, terminal_count> terminals{};
  /// From 0 at the left and top to 1.
  std::optional<std::pair<double, double>> touched;

  bool is_wired() const { return terminals[0] && terminals[1] && terminals[2] && terminals[3]; }
  /// The voltage at each terminal.
  std::array<Voltage, terminal_count> solve(
      const std::array<Source, terminal_count>& sources) const;
};

}  // namespace lcdsim::board
