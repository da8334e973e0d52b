#include "pin_map.hpp"

#include <algorithm>

namespace lcdsim::harness {

PinMap::PinMap(const std::vector<board::Assignment>& assignments, const Port& port,
               board::Pinout platform)
    : pinout(std::move(platform)), port_(port) {
  for_each_given("pin", assignments, [&](auto& name, auto& source) { assign(name, source); });
  connected_ = given;
  board::SerialLines& serial = pinout.serial;
  const bool is_i2c = port.bus.protocol == Protocol::I2c;
  wire_by_default(Pin::SCL, is_i2c ? serial.scl : serial.sck);
  wire_by_default(Pin::SDA, is_i2c ? serial.sda : serial.mosi);
  for (const auto& [pin, line] : wires) {
    if (is_i2c && (pin == Pin::SCL || pin == Pin::SDA))
      (pin == Pin::SCL ? serial.scl : serial.sda) = line;
  }
}

void PinMap::assign(const std::string& name, const std::string& source) {
  for (std::size_t index = 0; index < board::TouchPanel::terminal_count; ++index) {
    if (!same_name(board::TouchPanel::terminal_names[index], name)) continue;
    pinout.panel.terminals[index] = pinout.line_named(source);
    return;
  }
  const Pin pin = find_pin(name, port_);
  if (given.has(pin)) throw InputError("{} is named twice", to_string(pin));
  given |= pin;
  if (const auto is_high = tie_of(source, pinout.naming.bare_digit, port_.needed.has(pin))) {
    ties_ = ties_ | Levels::all(pin, *is_high ? Level::High : Level::Low);
  } else {
    wires.emplace_back(pin, pinout.line_named(source));
  }
}

void PinMap::wire_by_default(Pin pin, Line line) {
  const auto takes_line = [&](const auto& wire) { return wire.second == line; };
  if (!line || !(port_.pins - connected_).has(pin) ||
      std::any_of(wires.begin(), wires.end(), takes_line))
    return;
  wires.emplace_back(pin, line);
  connected_ |= pin;
}

bool PinMap::is_wired(Pin pin, Line line) const {
  return std::count(wires.begin(), wires.end(), std::pair(pin, line)) > 0;
}

}  // namespace lcdsim::harness
