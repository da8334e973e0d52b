#include "controls.hpp"

#include <algorithm>

namespace lcdsim {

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

Controls::Button Controls::Button::parse(const std::string& name, std::string_view text) {
  const Names parts = split(text, ':');
  if (parts.size() > 2) throw InputError("a button is PIN, or PIN:VOLTS");
  return {name, parts[0], Stimulus::parse(parts.size() > 1 ? parts[1] : "0")};
}

const Controls::Button* Controls::Button::find(const std::vector<Button>& buttons,
                                               std::string_view name) {
  for (const Button& each : buttons) {
    if (same_name(each.name, name)) return &each;
  }
  return nullptr;
}

void RegisterChip::set(std::uint8_t first, const std::vector<std::uint32_t>& values) {
  if (first + values.size() > registers.size())
    throw InputError("a device has {} registers", registers.size());
  std::copy(values.begin(), values.end(), registers.begin() + first);
}

void apply_inputs(Controls& controls, const std::vector<Assignment>& inputs,
                  const std::vector<Assignment>& i2c_devices) {
  for_each_given("input", inputs,
                 [&](auto& pin, auto& value) { controls.set(pin, Stimulus::parse(value)); });
  for_each_given("i2c-device", i2c_devices, [&](auto& address, auto& list) {
    std::vector<std::uint32_t> values;
    for (const std::string& value : list.empty() ? Names() : split(list, ','))
      values.push_back(static_cast<std::uint32_t>(parse_integer(value, 0, 0xFF)));
    controls.set_registers(static_cast<std::uint8_t>(parse_integer(address, 0x08, 0x77)), 0,
                           values);
  });
}

}  // namespace lcdsim
