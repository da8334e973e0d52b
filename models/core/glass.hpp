#pragma once

#include <lcdsim/buses/checks/dc_limits.hpp>
#include <lcdsim/buses/core/span.hpp>

#include "picture.hpp"

namespace lcdsim {

struct Millimetres {
  double x = 0, y = 0;
};

constexpr Temperature room_temperature = 25_C;
/// The operating range of every Midas module here.
constexpr TemperatureRange wide_temperature{-20_C, 70_C};

constexpr int cell_width = 5;
constexpr int cell_height = 8;
constexpr int tall_cell_height = 11;

/// The liquid crystal, polarisers and backlight.
struct Finish {
  std::string_view name;
  Rgb background;  ///< lit, where there is a backlight
  Rgb ink;         ///< a fully driven dot
  Rgb unlit;       ///< the background with the backlight off
  bool is_colour = false;
  bool is_normally_white = false;  ///< of colour glass: clear without a drive voltage
  bool has_backlight = true;
};

// The sheets name the finishes; the colours are an impression of them.
inline constexpr Finish yellow_green_finish{
    "yellow-green", {166, 190, 62}, {22, 38, 26}, {104, 124, 62}};
inline constexpr Finish reflective_finish{
    "reflective", {166, 190, 62}, {22, 38, 26}, {166, 190, 62}, false, false, false};
inline constexpr Finish blue_finish{"blue", {26, 66, 214}, {232, 242, 255}, {12, 20, 66}};
inline constexpr Finish white_finish{"white", {222, 232, 236}, {20, 24, 40}, {138, 150, 140}};
inline constexpr Finish ips_finish{"ips", {7, 8, 12}, {255, 255, 255}, {3, 3, 4}, true};
inline constexpr Finish tn_finish{"tn", {16, 18, 26}, {255, 255, 255}, {5, 5, 7}, true, true};

Span<Finish> finishes();
/// Throws InputError.
const Finish& find_monochrome_finish(std::string_view name);

/// How the module is mounted, clockwise. It turns pictures for people, and nothing else.
enum class Rotation : std::uint16_t { None = 0, Right = 90, Half = 180, Left = 270 };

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
  Rotation rotation = Rotation::None;
  int cell_rows = cell_height;  ///< of dots
  /// The drive voltages at which it can be read.
  std::optional<SupplyRange> drive_range = {};
  bool is_rated_by_temperature = false;  ///< by its own sheet

  /// The same cells in another number.
  Glass with_cells(int across, int down) const;
  /// With the response and the drive voltages at another temperature than the room's.
  Glass at(Temperature temperature) const;
};

}  // namespace lcdsim
