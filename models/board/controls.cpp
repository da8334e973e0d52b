#include "controls.hpp"

namespace lcdsim::board {

Stimulus Stimulus::parse(std::string_view text) {
  constexpr Named<Level> levels[] = {{"0", Level::Low}, {"1", Level::High}, {"z", Level::Floating}};
  for (const auto& [name, level] : levels) {
    if (same_name(name, text)) return {level};
  }
  if (text.empty() || lower_case(text).back() != 'v')
    throw InputError("{} is not 0, 1, z or a voltage such as 2.5V", quote(text));
  const Voltage voltage = parse_voltage(text);
  if (voltage.volts < 0 || voltage.volts > 6)
    throw InputError("{} is outside 0 to 6 V", quote(text));
  return {Level::Floating, voltage};
}

std::string to_string(const Stimulus& stimulus) {
  return stimulus.voltage ? fmt::format("{}V", stimulus.voltage->volts)
                          : std::string(1, to_char(stimulus.level));
}

}  // namespace lcdsim::board
