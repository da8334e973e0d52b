#include "family.hpp"

#include <lcdsim/buses/checks/bus_rules.hpp>

namespace lcdsim {

std::string_view to_string(Bus bus) {
  constexpr std::string_view names[] = {"parallel", "pcf8574", "i2c",     "spi",
                                        "68",       "8080",    "spi4",    "spi3",
                                        "8080-8",   "8080-9",  "8080-16", "8080-18"};
  return names[static_cast<int>(bus)];
}

Levels Port::ties(PinSet absent) const {
  // Data lines follow the chip's pull-ups, and chip selects are tied active.
  const PinSet tied = (absent & pins) - outputs - db0_17.pins() - (pulled_up - Pin::RW);
  return Levels::driving(tied, idle_high - chip_selects);
}

Levels Port::idle() const {
  const PinSet open_drain = pulled_up & (Pin::SCL | Pin::SDA);
  return Levels::driving(pins - outputs - db0_17.pins() - open_drain, idle_high);
}

std::vector<ChipRule> common_rules(std::string_view chip) {
  return rules_of(chip, {&bus_rules::no_traffic, &bus_rules::write_ignored, &bus_rules::contention,
                         &bus_rules::undefined_level, &bus_rules::stray_strobe,
                         &bus_rules::late_read, &supply_rule});
}

std::vector<ChipRule> rules_of(std::string_view chip, std::initializer_list<const Rule*> rules,
                               std::vector<ChipRule> more) {
  for (const Rule* rule : rules) more.push_back({chip, *rule});
  return more;
}

}  // namespace lcdsim
