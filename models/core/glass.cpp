#include "glass.hpp"

#include <algorithm>
#include <cmath>

#include <lcdsim/buses/core/names.hpp>

namespace lcdsim {
namespace {

/// The Midas 16x2 module's sheet, sections 11 and 13. No other has figures beyond 25 C.
constexpr struct Crystal {
  Temperature temperature;
  Time rise, fall;
  Voltage drive;
} cold{-20_C, 3400_ms, 3500_ms, 5.2_V}, warm{room_temperature, 260_ms, 280_ms, 3.7_V},
    hot{70_C, 160_ms, 175_ms, 3.2_V};

}  // namespace

Span<Finish> finishes() {
  static constexpr Finish all[] = {yellow_green_finish, blue_finish, white_finish,
                                   ips_finish,          tn_finish,   reflective_finish};
  return all;
}

const Finish& find_monochrome_finish(std::string_view name) {
  static constexpr Finish monochrome[] = {yellow_green_finish, blue_finish, white_finish,
                                          reflective_finish};
  return find_named(monochrome, name, "glass");
}

Glass Glass::with_cells(int across, int down) const {
  Glass glass = *this;
  glass.columns = across;
  glass.rows = down;
  glass.width = across * cell_width;
  glass.height = down * cell_rows;
  return glass;
}

Glass Glass::at(Temperature temperature) const {
  if (finish->is_colour) return *this;
  const Crystal& end = temperature.celsius < warm.temperature.celsius ? cold : hot;
  const double way = std::min((temperature.celsius - warm.temperature.celsius) /
                                  (end.temperature.celsius - warm.temperature.celsius),
                              1.0);
  // Viscosity, and with it the response time, is exponential in the temperature.
  Glass glass = *this;
  glass.rise = scaled(rise, std::pow(in_seconds(end.rise) / in_seconds(warm.rise), way));
  glass.fall = scaled(fall, std::pow(in_seconds(end.fall) / in_seconds(warm.fall), way));
  const double factor = 1 + way * (end.drive.volts / warm.drive.volts - 1);
  glass.drive.volts *= factor;
  if (!drive_range) return glass;
  SupplyRange range{{drive_range->min.volts * factor}, {drive_range->max.volts * factor}};
  // Such a sheet's range is that of all temperatures together.
  if (is_rated_by_temperature)
    range = {{std::max(range.min.volts, drive_range->min.volts)},
             {std::min(range.max.volts, drive_range->max.volts)}};
  glass.drive_range = range;
  return glass;
}

}  // namespace lcdsim
