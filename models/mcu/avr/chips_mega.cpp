// The later ATmegas, which have each register at one address throughout.

#include "chip_parts.hpp"

namespace lcdsim::mcu::avr::mega {
namespace {

constexpr IoAddress GTCCR = 0x43, ACSR = 0x50, SMCR = 0x53, MCUCR = 0x55, PRR0 = 0x64, PRR1 = 0x65,
                    OSCCAL = 0x66, EICRA = 0x69, ADCSRB = 0x7B, ADMUX = 0x7C, DIDR0 = 0x7E,
                    DIDR1 = 0x7F, ASSR = 0xB6;
constexpr InterruptRegisters external{0x3D, 0x3C}, pin_change{0x68, 0x3B};
constexpr std::string_view port_b = "B0 B1 B2 B3 B4 B5 B6 B7", port_f = "F0 F1 F2 F3 F4 F5 F6 F7";

Chip mega(std::string_view ports, int watchdog_vector, int eeprom_vector, int flash) {
  Chip chip;
  for (const char name : ports)
    chip.ports.push_back(port_at(
        name, name < 'H' ? 0x20 + 3 * (name - 'A') : 0x100 + 3 * (name == 'H' ? 0 : name - 'I')));
  chip.pull_up_disable = flag(MCUCR, 4);
  chip.jtag_disable = flag(MCUCR, 7);
  chip.watchdog = {0x60, watchdog_vector, true};
  chip.eeprom = {0x3F, eeprom_vector, 3400_us};
  chip.page_size = flash < 16 ? 64 : flash < 64 ? 128 : 256;
  chip.clkpr = 0x61;
  chip.sleep = {flag(SMCR, 0), bits(SMCR, 3, 1), mega_sleep_modes};
  chip.unmodelled = {{{ACSR, 0x4F}, "the analog comparator"},
                     {flag(MCUCR, 1), "the boot section's interrupt vectors"},
                     {bits(OSCCAL, 7, 0), "OSCCAL"},
                     {flag(GTCCR, 7), prescaler_hold}};
  return chip;
}

/// INT0 and up, from vector 1 on. The first `asynchronous` of them need no clock.
void add_external_interrupts(Chip& chip, std::string_view pins, int asynchronous = 4) {
  int index = 0;
  for (const Line pin : lines_in(pins)) {
    if (pin)
      chip.external_interrupts.push_back({pin, external(1 + index, index),
                                          bits(EICRA + index / 4, index % 4 * 2 + 1, index % 4 * 2),
                                          index < asynchronous});
    ++index;
  }
}

void add_pin_changes(Chip& chip, int first_vector, std::initializer_list<std::string_view> groups) {
  constexpr IoAddress pcmsk[] = {0x6B, 0x6C, 0x6D, 0x73};
  int index = 0;
  for (const std::string_view pins : groups) {
    chip.pin_changes.push_back(
        {lines_in(pins), pcmsk[index], pin_change(first_vector + index, index)});
    ++index;
  }
}

constexpr InterruptRegisters interrupts_of(int timer) {
  return {static_cast<IoAddress>(0x6E + timer), static_cast<IoAddress>(0x35 + timer)};
}

/// Its vectors start at `first`, and are in the order of capture, the matches, and overflow.
TimerSpec timer(int number, int first, std::string_view pins, int channels = 2) {
  constexpr IoAddress bases[] = {0x44, 0x80, 0xB0, 0x90, 0xA0, 0x120};
  constexpr Field power_off[] = {flag(PRR0, 5), flag(PRR0, 3), flag(PRR0, 6),
                                 flag(PRR1, 3), flag(PRR1, 4), flag(PRR1, 5)};
  const IoAddress base = bases[number];
  const InterruptRegisters interrupts = interrupts_of(number);
  const bool is_8_bit = number == 0 || number == 2;
  const Vector capture = is_8_bit ? Vector() : interrupts(first++, 5);
  std::vector<Vector> matches;
  std::vector<IoAddress> ocrs;
  for (int index = 0; index < channels; ++index) {
    matches.push_back(interrupts(first + index, 1 + index));
    ocrs.push_back(base + 8 + 2 * index);
  }
  TimerSpec spec =
      is_8_bit ? timer8(number, base, base + 1, base + 2, base + 3, base + 4)
               : timer16(number, base, base + 1, flag(base + 2, 7), base + 4, base + 6, ocrs);
  spec = wired(spec, pins, interrupts(first + channels, 0), matches, capture);
  spec.power_off = power_off[number];
  spec.prescaler_reset = flag(GTCCR, number == 2 ? 1 : 0);
  if (number == 2) {
    spec.dividers = asynchronous_dividers;
    spec.asynchronous = flag(ASSR, 5);
    spec.runs_in_power_save = true;
  }
  return spec;
}

SpiSpec spi(int vector, std::string_view pins) {
  const auto own = lines_in(pins);
  return {0x4C, vector, own[0], own[1], own[2], own[3], flag(PRR0, 2)};
}

TwiSpec twi(int vector, Line scl, Line sda) {
  return {0xB8, 0xBC, vector, scl, sda, flag(PRR0, 7)};
}

/// `internal` are the references for REFS 2 and 3, or zero.
AdcSpec adc(int vector, int mux_bits, std::string_view pins, std::array<Voltage, 2> internal) {
  AdcSpec spec{0x78,
               0x7A,
               vector,
               bits(ADMUX, mux_bits - 1, 0),
               flag(ADMUX, 5),
               bits(ADMUX, 7, 6),
               {},
               {{0, {board::aref_line}}, {1, {board::avcc_line}}},
               bits(ADCSRB, 2, 0),
               flag(PRR0, 0)};
  add_inputs(spec, 0, pins);
  spec.inputs[(1 << mux_bits) - 2] = {{}, 1.1_V};
  spec.inputs[(1 << mux_bits) - 1] = {};
  for (const unsigned refs : {2, 3}) {
    if (internal[refs - 2].volts > 0) spec.references[refs] = {{}, internal[refs - 2]};
  }
  return spec;
}

}  // namespace

Chip atmega48_328(int flash) {
  Chip chip = mega("BCD", 6, 22, flash);
  chip.analog_only = lines_in("M6 M7");
  add_external_interrupts(chip, "D2 D3", 0);
  add_pin_changes(chip, 3, {port_b, "C0 C1 C2 C3 C4 C5 C6", "D0 D1 D2 D3 D4 D5 D6 D7"});
  chip.timers = {timer(0, 14, "D6 D5 D4"), timer(1, 10, "B1 B2 D5 B0"), timer(2, 7, "B3 D3")};
  chip.spi = spi(17, "B2 B5 B3 B4");
  chip.usarts = {usart_at("0", 0xC0, 18, "D0 D1 D4", flag(PRR0, 1))};
  chip.adc = adc(21, 4, "C0 C1 C2 C3 C4 C5 M6 M7", {Voltage(), 1.1_V});
  chip.twi = twi(24, PC(5), PC(4));
  chip.limit_port('C', 0x7F);
  chip.reset_pin = PC(6);
  chip.timers[2].crystal_pins = lines_in("B6 B7");
  chip.input_disables = {{DIDR0, lines_in("C0 C1 C2 C3 C4 C5")}, {DIDR1, lines_in("D6 D7")}};
  chip.unmodelled.push_back({flag(ASSR, 6), "a clock on TOSC1"});
  return chip;
}

Chip atmega164_1284(int flash) {
  constexpr std::string_view port_a = "A0 A1 A2 A3 A4 A5 A6 A7";
  Chip chip = mega("ABCD", 8, 25, flash);
  chip.jtag_pins = lines_in("C2 C3 C4 C5");
  add_external_interrupts(chip, "D2 D3 B2");
  add_pin_changes(chip, 4, {port_a, port_b, "C0 C1 C2 C3 C4 C5 C6 C7", "D0 D1 D2 D3 D4 D5 D6 D7"});
  chip.timers = {timer(0, 16, "B3 B4 B0"), timer(1, 12, "D5 D4 B1 D6"), timer(2, 9, "D7 D6")};
  if (flash == 128) chip.timers.emplace_back(timer(3, 31, "B6 B7 D0 B5")).power_off = flag(PRR1, 0);
  chip.spi = spi(19, "B4 B7 B5 B6");
  chip.usarts = {usart_at("0", 0xC0, 20, "D0 D1 B0", flag(PRR0, 1)),
                 usart_at("1", 0xC8, 28, "D2 D3 D4", flag(PRR0, 4))};
  chip.adc = adc(24, 5, port_a, {1.1_V, 2.56_V});
  chip.twi = twi(26, PC(0), PC(1));
  chip.timers[2].crystal_pins = lines_in("C6 C7");
  chip.input_disables = {{DIDR0, lines_in(port_a)}};
  return chip;
}

Chip atmega1281(int flash) {
  Chip chip = mega("ABCDEFG", 12, 30, flash);
  chip.ram_start = 0x200;
  chip.jtag_pins = lines_in("F4 F5 F6 F7");
  add_external_interrupts(chip, "D0 D1 D2 D3 E4 E5 E6 E7");
  add_pin_changes(chip, 9, {port_b, "E0"});
  chip.timers = {timer(0, 21, "B7 G5 D7"), timer(1, 16, "B5 B6 B7 D6 D4", 3),
                 timer(2, 13, "B4"),       timer(3, 31, "E3 E4 E5 E6 E7", 3),
                 timer(4, 41, "", 3),      timer(5, 46, "", 3)};
  chip.spi = spi(24, "B0 B1 B2 B3");
  chip.usarts = {usart_at("0", 0xC0, 25, "E0 E1 E2", flag(PRR0, 1)),
                 usart_at("1", 0xC8, 36, "D2 D3 D5", flag(PRR1, 0))};
  chip.adc = adc(29, 5, port_f, {1.1_V, 2.56_V});
  chip.adc->mux5 = flag(ADCSRB, 3);
  chip.twi = twi(39, PD(0), PD(1));
  chip.limit_port('G', 0x3F);
  chip.timers[2].crystal_pins = lines_in("G3 G4");
  chip.input_disables = {{DIDR0, lines_in(port_f)}};
  chip.unmodelled.push_back({flag(0x74, 7), "the external memory bus"});
  return chip;
}

Chip atmega1280_2560(int flash) {
  constexpr std::string_view port_k = "K0 K1 K2 K3 K4 K5 K6 K7";
  Chip chip = atmega1281(flash);
  chip.ports = mega("ABCDEFGHJKL", 0, 0, flash).ports;
  chip.limit_port('G', 0x3F);
  chip.pin_changes.clear();
  add_pin_changes(chip, 9, {port_b, "E0 J0 J1 J2 J3 J4 J5 J6", port_k});
  chip.timers[2].channels[1].pin = {'H', 6};
  chip.timers[4] = timer(4, 41, "H3 H4 H5 H7 L0", 3);
  chip.timers[5] = timer(5, 46, "L3 L4 L5 L2 L1", 3);
  chip.usarts.push_back(usart_at("2", 0xD0, 51, "H0 H1 H2", flag(PRR1, 1)));
  chip.usarts.push_back(usart_at("3", 0x130, 54, "J0 J1 J2", flag(PRR1, 2)));
  add_inputs(*chip.adc, 32, port_k);
  return chip;
}

Chip atmega128rf(int flash) {
  Chip chip = atmega1281(flash);
  chip.adc->references = {
      {0, {board::aref_line}}, {1, {{}, 1.8_V}}, {2, {{}, 1.5_V}}, {3, {{}, 1.6_V}}};
  chip.adc->inputs[30] = {{}, 1.2_V};
  chip.unmodelled.push_back({flag(0xDC, 5), "the symbol counter"});
  return chip;
}

Chip atmega32u4(int flash) {
  Chip chip = mega("BCDEF", 12, 30, flash);
  add_external_interrupts(chip, "D0 D1 D2 D3 - - E6");
  add_pin_changes(chip, 9, {port_b});
  chip.timers = {timer(0, 21, "B7 D0 D7"), timer(1, 16, "B5 B6 B7 D6 D4", 3),
                 timer(3, 31, "C6 - - - C7", 3)};
  chip.spi = spi(24, "B0 B1 B2 B3");
  chip.usarts = {usart_at("1", 0xC8, 25, "D2 D3 D5", flag(PRR1, 0))};
  chip.adc = adc(29, 5, "F0 F1 - - F4 F5 F6 F7", {Voltage(), 2.56_V});
  chip.adc->mux5 = flag(ADCSRB, 5);
  chip.adc->trigger = bits(ADCSRB, 3, 0);
  add_inputs(*chip.adc, 32, "D4 D6 D7 B4 B5 B6");
  chip.twi = twi(36, PD(0), PD(1));
  chip.twi->needs_twbr_of_ten = true;
  chip.limit_port('C', 0xC0);
  chip.limit_port('E', 0x44);
  chip.limit_port('F', 0xF3);
  chip.input_disables = {{DIDR0, lines_in("F0 F1 - - F4 F5 F6 F7")}};
  chip.usb_vector = 10;
  // Arduino's start-up sets it counting, so only its outputs and its interrupts count as use.
  for (const Field used : {bits(0xC0, 7, 4), bits(0xC2, 3, 2), bits(0x72, 7, 0)})
    chip.unmodelled.push_back({used, "timer 4"});
  return chip;
}

Chip at90usb162(int flash) {
  Chip chip = mega("BCD", 13, 27, flash);
  add_external_interrupts(chip, "D0 D1 D2 D3 C7 D4 D6 D7");
  add_pin_changes(chip, 9, {port_b, "C6 C5 C4 C2 D5"});
  chip.timers = {timer(0, 19, "B7 D0 D7"), timer(1, 14, "C6 C5 B7 B4 C7", 3)};
  chip.spi = spi(22, "B0 B1 B2 B3");
  chip.usarts = {usart_at("1", 0xC8, 23, "D2 D3 D5", flag(PRR1, 0))};
  chip.limit_port('C', 0xF7);
  chip.usb_vector = 11;
  return chip;
}

}  // namespace lcdsim::mcu::avr::mega
