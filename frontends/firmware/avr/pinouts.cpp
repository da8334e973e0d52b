#include "pinouts.hpp"

namespace lcdsim::firmware::avr {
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
constexpr Board all_boards[] = {{"uno", "atmega328p", 16_MHz, uno_pins, 14},
                                {"nano", "atmega328p", 16_MHz, uno_pins, 14},
                                {"mega", "atmega2560", 16_MHz, mega_pins, 54}};

}  // namespace

const SerialPins* serial_pins_of(std::string_view mcu) {
  mcu = mcu.substr(0, mcu.find_last_not_of("pabl") + 1);
  for (const auto& [sizes, pins] : pinouts) {
    for (const auto& size : split(sizes, ',')) {
      if (mcu == "atmega" + size) return &pins;
    }
  }
  return nullptr;
}

Span<Board> boards() { return all_boards; }

}  // namespace lcdsim::firmware::avr
