#include "chip.hpp"

#include "chip_parts.hpp"

namespace lcdsim::firmware::avr {
namespace {

struct Model {
  std::string_view names;
  Chip (*family)(int flash);
  int flash;
};

constexpr Model models[] = {{"atmega8 atmega8l", atmega8, 8},
                            {"atmega16", atmega16_32, 16},
                            {"atmega32", atmega16_32, 32},
                            {"atmega128", atmega128, 128},
                            {"atmega48 atmega48p atmega48pa", atmega48_328, 4},
                            {"atmega88 atmega88p atmega88pa", atmega48_328, 8},
                            {"atmega168 atmega168p atmega168pa", atmega48_328, 16},
                            {"atmega328 atmega328p", atmega48_328, 32},
                            {"atmega164 atmega164p atmega164pa", atmega164_1284, 16},
                            {"atmega324 atmega324a atmega324p atmega324pa", atmega164_1284, 32},
                            {"atmega644 atmega644p", atmega164_1284, 64},
                            {"atmega1284 atmega1284p", atmega164_1284, 128},
                            {"atmega1280", atmega1280_2560, 128},
                            {"atmega2560", atmega1280_2560, 256},
                            {"atmega1281", atmega1281, 128},
                            {"atmega128rfa1 atmega128rfr2", atmega128rf, 128},
                            {"atmega32u4", atmega32u4, 32},
                            {"at90usb162", at90usb162, 16},

                            {"attiny13 attiny13a", attiny13, 1},
                            {"attiny24", attiny24_84, 2},
                            {"attiny44", attiny24_84, 4},
                            {"attiny84", attiny24_84, 8},
                            {"attiny25", attiny25_85, 2},
                            {"attiny45", attiny25_85, 4},
                            {"attiny85", attiny25_85, 8},
                            {"attiny2313 attiny2313a attiny2313v", attiny2313_4313, 2},
                            {"attiny4313", attiny2313_4313, 4}};

}  // namespace

Chip chip_named(std::string_view mcu) {
  Names known;
  for (const Model& model : models) {
    for (std::string& name : split(model.names, ' ')) {
      if (name == mcu) return model.family(model.flash);
      known.push_back(std::move(name));
    }
  }
  throw unknown_name("MCU", mcu, known);
}

}  // namespace lcdsim::firmware::avr
