#include "boards.hpp"

#include <algorithm>
#include <cctype>

namespace lcdsim::firmware {
namespace {

constexpr struct {
  std::string_view sizes;
  SerialPins pins;
} pinouts[] = {
    {"8,48,88,168,328", {{'B', 5}, {'B', 3}, {'B', 4}, {'C', 4}, {'C', 5}}},
    {"16,32,164,324,644,1284", {{'B', 7}, {'B', 5}, {'B', 6}, {'C', 1}, {'C', 0}}},
    {"64,128,1280,1281,2560,32u4,128rfa1,128rfr2",
     {{'B', 1}, {'B', 2}, {'B', 3}, {'D', 1}, {'D', 0}}},
};

constexpr std::string_view uno_pins = "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5";
constexpr std::string_view mega_pins =
    "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 "
    "A0 A1 A2 A3 A4 A5 A6 A7 C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 "
    "B0 "
    "F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7";
constexpr Board boards[] = {{"uno", "atmega328p", 16_MHz, uno_pins, 14},
                            {"nano", "atmega328p", 16_MHz, uno_pins, 14},
                            {"mega", "atmega2560", 16_MHz, mega_pins, 54}};

AvrPin parse_pin(const std::string& text, const Board* board) {
  const std::string name = lower_case(text);
  if (name.size() == 3 && name[0] == 'p' && name[1] >= 'a' && name[1] <= 'l' && name[2] >= '0' &&
      name[2] <= '7') {
    return {static_cast<char>(name[1] - 'a' + 'A'), name[2] - '0'};
  }
  if (board == nullptr) {
    throw InputError("{} is not an AVR pin, such as PB4; Arduino numbers need --board",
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

std::string to_string(AvrPin pin) { return fmt::format("P{}{}", pin.port, pin.bit); }

const SerialPins* serial_pins_of(std::string_view mcu) {
  mcu = mcu.substr(0, mcu.find_last_not_of("pabl") + 1);
  for (const auto& [sizes, pins] : pinouts) {
    for (const auto& size : split(sizes, ',')) {
      if (mcu == "atmega" + size) return &pins;
    }
  }
  return nullptr;
}

const Board& find_board(std::string_view name) { return find_named(boards, name, "board"); }

Harness::Harness(const Request& request, const Port& port, const SerialPins* serial) {
  const Board* board = request.board.empty() ? nullptr : &find_board(request.board);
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
    const bool is_i2c = port.pulled_up.has(Pin::SCL);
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
