#include "pins.hpp"

#include "names.hpp"

namespace lcdsim {

std::vector<Pin> PinSet::list() const {
  std::vector<Pin> pins;
  for (int index = 0; index < pin_count; ++index) {
    if (has(static_cast<Pin>(index))) pins.push_back(static_cast<Pin>(index));
  }
  return pins;
}

std::string to_string(Pin pin) {
  constexpr const char* controls[] = {"VSYNC", "HSYNC", "DE",  "DOTCLK", "RS", "A0", "DC",  "RW",
                                      "E",     "E1",    "E2",  "WR",     "RD", "CS", "CS1", "CS2",
                                      "SCL",   "SDA",   "SDO", "RESET",  "TE", "CL", "FR",  "VDD"};
  static_assert(db0_17.width + std::size(controls) == pin_count);
  const int index = static_cast<int>(pin);
  return index < db0_17.width ? fmt::format("DB{}", index) : controls[index - db0_17.width];
}

std::string to_string(PinSet pins) {
  Names names;
  for (const Pin pin : (pins - db0_17.pins()).list()) names.push_back(to_string(pin));
  const auto data = db0_17.gather(pins);
  for (int first = 0; first < db0_17.width; ++first) {
    if ((data >> first & 1) == 0) continue;
    int last = first;
    while ((data >> (last + 1) & 1) != 0) ++last;
    names.push_back(last > first ? fmt::format("DB{}..DB{}", first, last)
                                 : fmt::format("DB{}", first));
    first = last;
  }
  return joined(names, " ");
}

std::string to_string(PinSet pins, std::string_view conjunction) {
  return listed(split(to_string(pins), ' '), conjunction);
}

}  // namespace lcdsim
