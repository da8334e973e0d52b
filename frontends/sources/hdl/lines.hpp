#pragma once

#include <cstdint>
#include <string_view>

namespace lcdsim::hdl {

/// A port of lcdsim_model, the module and entity that has the pins of all controllers.
struct Port {
  const char* name;
  const char* pin = name;  ///< for a vector, without the number
  int width = 1, lowest = 0;
};

/// Their lines are numbered in this order, from the lowest of the first port up. lcdsim.v and
/// lcdsim.vhd have the same order.
constexpr Port ports[] = {
    // clang-format off
    {"db", "db", 18}, {"db_high", "db", 4, 4}, {"sda"}, {"scl"}, {"fr"}, {"sdo"}, {"te"},
    {"rs"}, {"a0"}, {"dc"}, {"rw"}, {"e"}, {"e1"}, {"e2"}, {"wr"}, {"rd"}, {"cs"}, {"cs1"}, {"cs2"},
    {"reset"}, {"cl"}, {"vsync"}, {"hsync"}, {"de"}, {"dotclk"}, {"vdd"}, {"bl"},
    // clang-format on
};

constexpr int first_line_of(std::string_view name) {
  int line = 0;
  for (const Port& port : ports) {
    if (port.name == name) break;
    line += port.width;
  }
  return line;
}
constexpr int line_count = first_line_of({});
/// The display can drive this many, from the first on.
constexpr int output_count = first_line_of("rs");

/// A bit for each line.
using Lines = std::uint64_t;
constexpr Lines line_at(int line) { return Lines{1} << line; }

/// As lcdsim_levels, but by line. A line counts as left `open` until it has once not looked so.
struct Wires {
  Lines low = 0, high = 0, pulled_up = 0, open = 0;
};

}  // namespace lcdsim::hdl
