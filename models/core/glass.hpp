#pragma once

#include <lcdsim/buses/core/units.hpp>

#include "picture.hpp"

namespace lcdsim {

struct Millimetres {
  double x = 0, y = 0;
};

/// The liquid crystal, polarisers and backlight.
struct Finish {
  std::string_view name;
  Rgb background;  ///< lit, where there is a backlight
  Rgb ink;         ///< a fully driven dot
  Rgb unlit;       ///< the background with the backlight off
  bool is_colour = false;
};

struct Glass {
  int columns = 0, rows = 0;  ///< of characters; zero on graphic glass
  int width = 0, height = 0;  ///< in dots
  Millimetres dot_size, dot_pitch;
  Millimetres cell_pitch;  ///< of characters
  Millimetres margin;      ///< between the dots and each edge of the view area
  const Finish* finish = nullptr;
  Time rise{}, fall{};  ///< of the liquid crystal, from 10% to 90%
  Voltage drive;        ///< that gives the best contrast
  bool has_icons = false;
  int first_column = 0, first_row = 0;  ///< of the controller's RAM
};

constexpr int cell_width = 5;
constexpr int cell_height = 8;

}  // namespace lcdsim
