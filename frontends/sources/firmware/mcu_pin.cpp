#include "mcu_pin.hpp"

#include <algorithm>

namespace lcdsim::firmware {

std::string to_string(McuPin pin) {
  if (pin.port != analog_port) return fmt::format("P{}{}", pin.port, pin.bit);
  return pin == aref_pin ? "AREF" : pin == avcc_pin ? "AVCC" : fmt::format("ADC{}", pin.bit);
}

std::vector<McuPin> pins_in(std::string_view list) {
  std::vector<McuPin> pins;
  for (const std::string& name : list.empty() ? Names() : split(list, ' '))
    pins.push_back(name == "-" ? McuPin() : McuPin{name[0], std::stoi(name.substr(1))});
  return pins;
}

std::string name_on(const Board* board, McuPin pin) {
  const auto pins = pins_in(board != nullptr ? board->pins : "");
  const auto number = std::find(pins.begin(), pins.end(), pin) - pins.begin();
  if (number == static_cast<std::ptrdiff_t>(pins.size())) return to_string(pin);
  if (number >= board->first_analog) return fmt::format("A{}", number - board->first_analog);
  // A bare 0 or 1 is a tie.
  return fmt::format("{}{}", number < 2 ? "D" : "", number);
}

McuPin parse_pin(std::string_view text, const Board* board) {
  const std::string name = lower_case(text);
  for (char port = 'A'; port <= analog_port; ++port) {
    for (int bit = 0; bit < 16; ++bit) {
      if (same_name(to_string({port, bit}), name)) return {port, bit};
    }
  }
  if (board == nullptr || board->pins.empty()) {
    throw InputError("{} is not a pin of the MCU, such as PB4{}", quote(text),
                     board == nullptr ? "; Arduino numbers need --board" : "");
  }
  const auto pins = pins_in(board->pins);
  for (int number = 0; number < static_cast<int>(pins.size()); ++number) {
    if (name == std::to_string(number) || name == fmt::format("d{}", number) ||
        (number >= board->first_analog && name == fmt::format("a{}", number - board->first_analog)))
      return pins[number];
  }
  throw InputError("the {} has no pin {}; it has D0 to D{}, A0 to A{}, and names such as PB4",
                   board->name, quote(text), board->first_analog - 1,
                   pins.size() - board->first_analog - 1);
}

}  // namespace lcdsim::firmware
