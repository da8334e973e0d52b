#include "catalogue.hpp"

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/models/rw1063/controller.hpp>
#include <lcdsim/models/sbn1661g/controller.hpp>
#include <lcdsim/models/st7032/controller.hpp>
#include <lcdsim/models/st7066u/controller.hpp>
#include <lcdsim/models/st7789v/controller.hpp>

namespace lcdsim {
namespace {

// The sheets name the finishes; the colours are an impression of them.
constexpr Finish all_finishes[] = {
    {"yellow-green", {166, 190, 62}, {22, 38, 26}, {104, 124, 62}},
    {"blue", {26, 66, 214}, {232, 242, 255}, {12, 20, 66}},
    {"white", {222, 232, 236}, {20, 24, 40}, {138, 150, 140}},
    {"ips", {7, 8, 12}, {255, 255, 255}, {3, 3, 4}, true},
};
constexpr const Finish& yellow_green = all_finishes[0];
constexpr const Finish& blue = all_finishes[1];
constexpr const Finish& white = all_finishes[2];
constexpr const Finish& ips = all_finishes[3];

// Each from its module sheet: dot size, dot pitch, cell pitch, margin, finish, response, drive.
// clang-format off
constexpr Glass midas_16x2{16, 2, 80, 16, {0.45, 0.54}, {0.50, 0.59}, {2.95, 5.17}, {2.65, 2.58}, &yellow_green, 260_ms, 280_ms, 3.7_V};
constexpr Glass mccog21605{16, 2, 80, 16, {0.55, 0.65}, {0.60, 0.70}, {3.55, 5.95}, {2.40, 1.80}, &white, 250_ms, 100_ms, 4.5_V};
constexpr Glass mc20805{8, 2, 40, 16, {0.56, 0.66}, {0.60, 0.70}, {3.55, 5.94}, {5.095, 2.25}, &blue, 250_ms, 250_ms, 4.5_V};
constexpr Glass mc122032{0, 0, 122, 32, {0.345, 0.345}, {0.375, 0.375}, {}, {3.14, 1.515}, &yellow_green, 100_ms, 100_ms, 4.35_V};
constexpr Glass mct024{0, 0, 240, 320, {0.153, 0.153}, {0.153, 0.153}, {}, {0.8, 0.8}, &ips, 16_ms, 19_ms, 4.5_V};
// clang-format on

Glass with_cells(Glass glass, int columns, int rows) {
  glass.columns = columns;
  glass.rows = rows;
  glass.width = columns * cell_width;
  glass.height = rows * cell_height;
  return glass;
}

Glass cropped(Glass glass, int width, int height, int first_column, int first_row) {
  glass.width = width;
  glass.height = height;
  glass.first_column = first_column;
  glass.first_row = first_row;
  return glass;
}

std::vector<Display> list_displays() {
  std::vector<Display> list;
  const auto add = [&](std::string_view chip, const Family& family, Voltage supply,
                       const Glass& glass, std::string_view part_number = {}) {
    const bool has_cells = glass.columns > 0;
    list.push_back({fmt::format("{}-{}x{}", chip, has_cells ? glass.columns : glass.width,
                                has_cells ? glass.rows : glass.height),
                    part_number, &family, chip, supply, glass});
  };
  for (const char* chip : {"st7066u", "hd44780"}) {
    for (const auto& [columns, rows] :
         {std::pair{16, 2}, {8, 1}, {16, 1}, {8, 2}, {20, 2}, {40, 2}, {16, 4}, {20, 4}}) {
      add(chip, st7066u::family(), 5.0_V, with_cells(midas_16x2, columns, rows));
    }
  }
  add("st7032", st7032::family(), 3.3_V, mccog21605, "MCCOG21605C6W");
  add("st7032", st7032::family(), 3.3_V, with_cells(mccog21605, 8, 2));
  add("rw1063", rw1063::family(), 5.0_V, mc20805, "MC20805A6W");
  add("sbn1661g", sbn1661g::family(), 5.0_V, mc122032, "MC122032C6W");
  add("sed1520", sbn1661g::family(), 5.0_V, mc122032);
  for (const std::string_view chip : {"st7789v", "st7789v2"}) {
    add(chip, st7789v::family(), 3.3_V, mct024, chip == "st7789v" ? "MCT024N0TW240320PMLIPS" : "");
    add(chip, st7789v::family(), 3.3_V, cropped(mct024, 240, 240, 0, 0));
    add(chip, st7789v::family(), 3.3_V, cropped(mct024, 135, 240, 52, 40));
  }
  // From the modules' sheets. The TFT's allows 4.2 V, which its chip does not.
  constexpr Named<SupplyRange> supplies[] = {{"st7066u-16x2", {4.5_V, 5.5_V}},
                                             {"st7032-16x2", {3.0_V, 5.0_V}},
                                             {"rw1063-8x2", {4.5_V, 5.5_V}},
                                             {"sbn1661g-122x32", {4.75_V, 5.25_V}},
                                             {"st7789v-240x320", {2.6_V, 3.3_V}}};
  for (Display& display : list) {
    for (const auto& [name, range] : supplies) {
      if (name == display.name) display.module_supply = range;
    }
  }
  return list;
}

}  // namespace

const std::vector<Display>& displays() {
  static const auto list = list_displays();
  return list;
}

const std::vector<const Family*>& families() {
  static const std::vector list = {&st7066u::family(), &st7032::family(), &rw1063::family(),
                                   &sbn1661g::family(), &st7789v::family()};
  return list;
}

Span<Finish> finishes() { return all_finishes; }

const Display& find_display(std::string_view name) {
  // What follows the dash of a part number is the finish and the backlight.
  const auto part_number = name.substr(0, name.find('-'));
  Names known;
  for (const auto& display : displays()) {
    if (same_name(display.name, name)) return display;
    known.push_back(display.name);
    if (display.part_number.empty()) continue;
    if (same_name(display.part_number, part_number)) return display;
    known.emplace_back(display.part_number);
  }
  throw InputError("{} (see 'lcdsim list')", unknown_name("display", name, known).what());
}

}  // namespace lcdsim
