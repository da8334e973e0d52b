#include "family.hpp"

#include <lcdsim/models/character/hosts.hpp>
#include <lcdsim/models/character/options.hpp>
#include <lcdsim/models/character/rules.hpp>
#include <lcdsim/models/character/vocabulary.hpp>
#include <lcdsim/models/core/condition_rules.hpp>

#include "controller.hpp"
#include "limits.hpp"

namespace lcdsim::st7066u {
namespace {

/// From the sheet of the Midas 16x2 module.
Glass midas_glass() {
  Glass glass;
  glass.dot_size = {0.45, 0.54};
  glass.dot_pitch = {0.50, 0.59};
  glass.cell_pitch = {2.95, 5.17};
  glass.margin = {2.65, 2.58};
  glass.finish = &yellow_green_finish;
  glass.rise = 260_ms;
  glass.fall = 280_ms;
  glass.drive = 3.7_V;
  glass.drive_range = {3.2_V, 5.2_V};
  glass.is_rated_by_temperature = true;
  return glass.with_cells(16, 2);
}

constexpr Connector midas_connector{"NC,VSS,VDD,V0,RS,RW,E,DB0,DB1,DB2,DB3,DB4,DB5,DB6,DB7,NC"};

std::vector<Display> list_displays() {
  std::vector<Display> list;
  for (const char* chip : {"st7066u", "hd44780"}) {
    for (const auto& [columns, rows] :
         {std::pair{16, 2}, {8, 1}, {16, 1}, {8, 2}, {20, 2}, {40, 2}, {16, 4}, {20, 4}}) {
      list.push_back(Display::of(chip, 5.0_V, midas_glass().with_cells(columns, rows)));
    }
  }
  // The first is the Midas module. Most others have a backlight.
  list.front() = list.front().with_sheet({}, {4.5_V, 5.5_V}, &midas_connector);
  list.front().glass.finish = &reflective_finish;
  return list;
}

void initialise(Host& host, bool four_bits) {
  const Setup& setup = host.setup();
  character::set_function(host, four_bits,
                          setup.glass().rows > 1 || setup.option("layout") == "split");
  character::switch_on(host);
}

Family describe() {
  Family family;
  family.name = "st7066u";
  family.title = "ST7066U and HD44780U";
  family.min_supply = 2.7_V;
  family.max_supply = 5.5_V;
  family.buses = {Bus::Parallel};
  family.displays = list_displays();
  family.options = {
      character::rom_option("default|0A|0B|A00|A02|FILE"),
      character::cell_option,
      {"layout", "linear|split", "split: a one-row module whose right half is the second line"},
      v0_option,
      glass_option};
  family.tables = {&parallel_limits, &power_limits};
  family.rules = character::shared_rules(
      "st7066u", {&character::rules::held_status, &condition_rules::contrast});
  family.dc_limits = dc_limits;
  family.glass = character::glass_with_cells;
  family.consequences = character::consequences;
  family.port = [](const Setup&) { return character::pulled_up_parallel_port; };
  family.oscillator = [](const Setup&) { return OscillatorRange{190_kHz, 270_kHz, 350_kHz}; };
  family.make_host = [](DisplayLink& link) { return character::make_host(link, 0); };
  family.initialise = initialise;
  family.vocabulary = character::vocabulary;
  family.examples = examples;
  family.make = make<Controller>;
  return family;
}

}  // namespace

const Family& family() {
  static const Family instance = describe();
  return instance;
}

}  // namespace lcdsim::st7066u
