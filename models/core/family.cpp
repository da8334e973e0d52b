#include "family.hpp"

#include <algorithm>

#include <lcdsim/buses/checks/bus_rules.hpp>

#include "condition_rules.hpp"
#include "setup.hpp"

namespace lcdsim {

Display Display::of(std::string_view chip, Voltage supply, const Glass& glass) {
  const bool has_cells = glass.columns > 0;
  Display display;
  display.name = fmt::format("{}-{}x{}", chip, has_cells ? glass.columns : glass.width,
                             has_cells ? glass.rows : glass.height);
  display.chip = chip;
  display.supply = supply;
  display.glass = glass;
  return display;
}

Display Display::with_sheet(std::string_view number, SupplyRange range,
                            const Connector* pins) const {
  Display display = *this;
  display.part_number = number;
  display.module_supply = range;
  display.connector = pins;
  return display;
}

Glass monochrome_glass(const Setup& setup) {
  Glass glass = setup.display().glass;
  const auto finish = setup.option(glass_option.name);
  if (!finish.empty()) glass.finish = &find_monochrome_finish(finish);
  return glass;
}

bool Family::takes_adapters() const {
  return std::count(buses.begin(), buses.end(), Bus::Parallel) > 0;
}

std::vector<ChipRule> common_rules(std::string_view chip) {
  return rules_of(chip, {&bus_rules::no_traffic, &bus_rules::write_ignored, &bus_rules::contention,
                         &bus_rules::undefined_level, &bus_rules::stray_strobe,
                         &bus_rules::late_read, &bus_rules::read_mismatch, &supply_rule});
}

std::vector<ChipRule> input_rules(std::string_view chip, std::vector<ChipRule> more) {
  return rules_of(
      chip,
      {&condition_rules::input_level, &condition_rules::rise_time, &condition_rules::fall_time},
      std::move(more));
}

std::vector<ChipRule> module_rules(std::string_view chip, std::vector<ChipRule> more) {
  return rules_of(chip,
                  {&condition_rules::output_level, &condition_rules::temperature,
                   &condition_rules::module_pins},
                  input_rules(chip, std::move(more)));
}

}  // namespace lcdsim
