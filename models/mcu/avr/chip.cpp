#include "chip.hpp"

#include "chip_parts.hpp"

namespace lcdsim::mcu::avr {
namespace {

struct Model {
  std::string_view names;
  Chip (*family)(int flash);
  int flash;  ///< in kilobytes
  int ram, eeprom;
};

constexpr Model models[] = {
    {"atmega8 atmega8l", atmega8, 8, 1024, 512},
    {"atmega16", atmega16_32, 16, 1024, 512},
    {"atmega32", atmega16_32, 32, 2048, 1024},
    {"atmega128", atmega128, 128, 4096, 4096},
    {"atmega48 atmega48p atmega48pa", mega::atmega48_328, 4, 512, 256},
    {"atmega88 atmega88p atmega88pa", mega::atmega48_328, 8, 1024, 512},
    {"atmega168 atmega168p atmega168pa", mega::atmega48_328, 16, 1024, 512},
    {"atmega328 atmega328p", mega::atmega48_328, 32, 2048, 1024},
    {"atmega164 atmega164p atmega164pa", mega::atmega164_1284, 16, 1024, 512},
    {"atmega324 atmega324a atmega324p atmega324pa", mega::atmega164_1284, 32, 2048, 1024},
    {"atmega644 atmega644p", mega::atmega164_1284, 64, 4096, 2048},
    {"atmega1284 atmega1284p", mega::atmega164_1284, 128, 16384, 4096},
    {"atmega1280", mega::atmega1280_2560, 128, 8192, 4096},
    {"atmega2560", mega::atmega1280_2560, 256, 8192, 4096},
    {"atmega1281", mega::atmega1281, 128, 8192, 4096},
    {"atmega128rfa1 atmega128rfr2", mega::atmega128rf, 128, 16384, 4096},
    {"atmega32u4", mega::atmega32u4, 32, 2560, 1024},
    {"at90usb162", mega::at90usb162, 16, 512, 512},

    {"attiny13 attiny13a", tiny::attiny13, 1, 64, 64},
    {"attiny24", tiny::attiny24_84, 2, 128, 128},
    {"attiny44", tiny::attiny24_84, 4, 256, 256},
    {"attiny84", tiny::attiny24_84, 8, 512, 512},
    {"attiny25", tiny::attiny25_85, 2, 128, 128},
    {"attiny45", tiny::attiny25_85, 4, 256, 256},
    {"attiny85", tiny::attiny25_85, 8, 512, 512},
    {"attiny2313 attiny2313a attiny2313v", tiny::attiny2313_4313, 2, 128, 128},
    {"attiny4313", tiny::attiny2313_4313, 4, 256, 256}};

}  // namespace

Chip chip_named(std::string_view mcu) {
  Names known;
  for (const Model& model : models) {
    for (std::string& name : split(model.names, ' ')) {
      known.push_back(name);
      if (name != mcu) continue;
      Chip chip = model.family(model.flash);
      // Of this family, only the datasheets of the P parts and the ATmega328 lack the footnote.
      if (model.family == mega::atmega48_328)
        chip.twi->promises_low_time = name.find('p') != std::string::npos || model.flash == 32;
      chip.name = std::move(name);
      chip.flash_size = 1024 * model.flash;
      chip.ram_end = chip.ram_start + model.ram - 1;
      chip.eeprom_size = model.eeprom;
      return chip;
    }
  }
  throw unknown_name("MCU", mcu, known);
}

}  // namespace lcdsim::mcu::avr
