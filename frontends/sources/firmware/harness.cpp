#include "harness.hpp"

#include <algorithm>

namespace lcdsim::firmware {

Harness::Harness(const std::vector<Assignment>& assignments, const Port& port, const Board* board,
                 const SerialPins& serial)
    : scl(serial.scl), sda(serial.sda) {
  for (const Assignment& assignment : assignments) {
    const auto& names = TouchPanel::terminal_names;
    const auto* terminal = std::find_if(std::begin(names), std::end(names),
                                        [&](auto name) { return same_name(name, assignment.pin); });
    if (terminal != std::end(names)) {
      panel.terminals[terminal - names] = parse_pin(assignment.source, board);
      continue;
    }
    const Pin pin = find_pin(assignment.pin, port);
    if (given.has(pin)) throw InputError("--pin names {} twice", lcdsim::to_string(pin));
    given |= pin;
    // A strobe cannot be tied, so there 0 and 1 are Arduino pins.
    if (assignment.tie() && !(board != nullptr && !board->pins.empty() && assignment.is_digit() &&
                              port.needed.has(pin))) {
      ties = ties | Levels::all(pin, *assignment.tie());
    } else {
      wires.emplace_back(pin, parse_pin(assignment.source, board));
    }
  }

  const bool is_i2c = port.bus.protocol == Protocol::I2c;
  PinSet connected = given;
  for (const auto& [pin, own] : {std::pair{Pin::SCL, is_i2c ? serial.scl : serial.sck},
                                 {Pin::SDA, is_i2c ? serial.sda : serial.mosi},
                                 {Pin::SDO, serial.miso}}) {
    const bool taken = std::any_of(wires.begin(), wires.end(),
                                   [wanted = own](auto& wire) { return wire.second == wanted; });
    if (!own || !port.pins.has(pin) || given.has(pin) || taken) continue;
    wires.emplace_back(pin, own);
    connected |= pin;
  }
  for (const auto& [pin, own] : wires) {
    if (is_i2c && (pin == Pin::SCL || pin == Pin::SDA)) (pin == Pin::SCL ? scl : sda) = own;
  }
  missing = port.needed - connected;
  ties = ties | port.ties(port.pins - connected);
}

}  // namespace lcdsim::firmware
