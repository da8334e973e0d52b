#include <lcdsim/frontends/core/files/input.hpp>

#include "firmware.hpp"

namespace lcdsim::firmware {
namespace {

void set_touch(Request& request, const OptionValue& place) {
  const Names parts = split(place.text, ',');
  if (parts.size() != 2) throw InputError("{} is not X,Y", quote(place.text));
  request.touch = {static_cast<int>(parse_integer(parts[0], 0, 9999)),
                   static_cast<int>(parse_integer(parts[1], 0, 9999))};
}

}  // namespace

OptionTable<Request> options() {
  using O = OptionSpec;
  static constexpr OptionRow<Request> table[] = {
      {{"mcu", O::Text, "MCU",
        "such as atmega328p or stm32f103c8 (default: read from an AVR's ELF file)"},
       store_in<&Request::mcu>},
      {{"board", O::Text, "uno|nano|mega|leonardo|bluepill|blackpill",
        "sets the MCU and its clock"},
       store_in<&Request::board>},
      {{"clock", O::Text, "RATE", "such as 16MHz; for an STM32, its crystal (default: 8MHz)"},
       store_in<&Request::clock>},
      {{"cpu", O::Text, "fast|typ|slow", "an STM32's instruction timing"},
       [](auto& r, auto& v) { r.speed = find_named(mcu::cpu_speeds, v.text, "CPU speed").value; }},
      {{"for", O::Text, "TIME",
        "how long to run (default of the command: 2s, or with --live until it is closed)",
        O::NotSaved},
       store_in<&Request::duration>},
      {{"pin", O::Map, "PIN=PB4",
        "connect a display pin to an MCU pin, or tie it to 0 or 1; the command detects the rest",
        O::Anywhere, "pins"},
       store_in<&Request::pins>},
      {{"input", O::Map, "PIN=VALUE", "0, 1, z or a voltage such as 2.5V on an MCU pin"},
       store_in<&Request::levels>},
      {{"button", O::Map, "NAME=PIN",
        "a button that pulls a pin low, or with PIN:VOLTS to a voltage"},
       store_in<&Request::buttons>},
      {{"i2c-device", O::Map, "ADDRESS[=BYTES]",
        "a chip of 256 registers on I2C, as in 0x68=0x30,0x59"},
       store_in<&Request::i2c_devices>},
      {{"serial-in", O::InputFile, "FILE", "bytes for the UART", O::NotSaved},
       [](auto& r, auto& v) { r.serial = read_bytes(v.text, largest_piped_input); }},
      {{"touch", O::Text, "X,Y", "a finger on the panel, whose pins are XL, XR, YU and YD",
        O::NotInScenarios},
       set_touch}};
  return table;
}

}  // namespace lcdsim::firmware
