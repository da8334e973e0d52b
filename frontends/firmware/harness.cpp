#include "harness.hpp"

#include <algorithm>
#include <cctype>

namespace lcdsim::firmware {
namespace {

McuPin parse_pin(const std::string& text, const Board* board) {
  const std::string name = lower_case(text);
  if (name.size() == 3 && name[0] == 'p' && name[1] >= 'a' && name[1] <= 'l' && name[2] >= '0' &&
      name[2] <= '7') {
    return {static_cast<char>(name[1] - 'a' + 'A'), name[2] - '0'};
  }
  if (board == nullptr) {
    throw InputError("{} is not a pin of the MCU, such as PB4; Arduino numbers need --board",
                     quote(text));
  }
  const Names pins = split(board->pins, ' ');
  for (int number = 0; number < static_cast<int>(pins.size()); ++number) {
    if (name == std::to_string(number) || name == fmt::format("d{}", number) ||
        (number >= board->first_analog &&
         name == fmt::format("a{}", number - board->first_analog))) {
      return {pins[number][0], pins[number][1] - '0'};
    }
  }
  throw InputError("the {} has no pin {}; it has D0 to D{}, A0 to A{}, and names such as PB4",
                   board->name, quote(text), board->first_analog - 1,
                   pins.size() - board->first_analog - 1);
}

}  // namespace

std::string to_string(McuPin pin) { return fmt::format("P{}{}", pin.port, pin.bit); }

Harness::Harness(const Request& request, const Port& port, const Board* board,
                 const SerialPins* serial) {
  PinSet given;
  for (const Assignment& assignment : request.pins) {
    const Pin pin = find_pin(assignment.pin, port);
    if (given.has(pin)) throw InputError("--pin names {} twice", lcdsim::to_string(pin));
    given |= pin;
    // A strobe cannot be tied, so there 0 and 1 are Arduino pins.
    if (assignment.tie() && !(board != nullptr && port.needed.has(pin))) {
      ties = ties | Levels::all(pin, *assignment.tie());
    } else {
      wires.emplace_back(pin, parse_pin(assignment.source, board));
    }
  }
  if (serial != nullptr) {
    const bool is_i2c = port.bus.protocol == Protocol::I2c;
    for (const auto& [pin, own] : {std::pair{Pin::SCL, is_i2c ? serial->scl : serial->sck},
                                   {Pin::SDA, is_i2c ? serial->sda : serial->mosi},
                                   {Pin::SDO, serial->miso}}) {
      const bool taken = std::any_of(wires.begin(), wires.end(),
                                     [own = own](auto& wire) { return wire.second == own; });
      if (!port.pins.has(pin) || given.has(pin) || taken) continue;
      wires.emplace_back(pin, own);
      given |= pin;
    }
  }
  if (const PinSet missing = port.needed - given; !missing.empty()) {
    throw InputError("the {} bus needs {} wired; say where, as in --pin {}=PB4",
                     lcdsim::to_string(port.bus), lcdsim::to_string(missing),
                     lcdsim::to_string(missing.list().back()));
  }
  ties = ties | port.ties(port.pins - given);
}

}  // namespace lcdsim::firmware
