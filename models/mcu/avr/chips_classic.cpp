// The ATmegas of the first generation.

#include "chip_parts.hpp"

namespace lcdsim::mcu::avr {
namespace {

constexpr IoAddress ACSR = 0x28, OSCCAL = 0x51, MCUCSR = 0x54, MCUCR = 0x55;

/// The ATmega128 has SM2 below the others.
constexpr SleepMode sleep_modes128[] = {SleepMode::Idle,           SleepMode::Idle,
                                        SleepMode::NoiseReduction, SleepMode::Idle,
                                        SleepMode::PowerDown,      SleepMode::Standby,
                                        SleepMode::PowerSave,      SleepMode::ExtendedStandby};

Chip classic(IoAddress sfior, int eeprom_vector, std::size_t page_size) {
  Chip chip;
  chip.is_classic = true;
  chip.ram_start = 0x60;
  chip.page_size = page_size;
  chip.ports = {port_at('B', 0x36), port_at('C', 0x33), port_at('D', 0x30)};
  chip.pull_up_disable = flag(sfior, 2);
  chip.watchdog = {0x41, 0, false};
  chip.eeprom = {0x3C, eeprom_vector, 8500_us};
  chip.sleep = {flag(MCUCR, 7), bits(MCUCR, 6, 4), mega_sleep_modes};
  chip.unmodelled = {{{ACSR, 0x4F}, "the analog comparator"}};
  return chip;
}

AdcSpec adc(int vector, int mux_bits, std::string_view pins, Voltage bandgap) {
  constexpr IoAddress ADMUX = 0x27;
  AdcSpec spec{0x24,
               0x26,
               vector,
               bits(ADMUX, mux_bits - 1, 0),
               flag(ADMUX, 5),
               bits(ADMUX, 7, 6),
               {},
               {{0, {board::aref_line}}, {1, {board::avcc_line}}, {3, {{}, 2.56_V}}}};
  add_inputs(spec, 0, pins);
  spec.inputs[(1 << mux_bits) - 2] = {{}, bandgap};
  spec.inputs[(1 << mux_bits) - 1] = {};
  return spec;
}

TimerSpec timer1(Field foc_a, const std::vector<IoAddress>& ocrs) {
  return timer16(1, 0x4F, 0x4E, foc_a, 0x4C, 0x46, ocrs);
}

/// What the ATmega8, 16 and 32 share. Their timer 2 has vectors from `first` on, and then timer 1.
Chip small_classic(int eeprom_vector, std::size_t page_size, const TimerSpec& timer0, int first,
                   std::string_view timer1_pins, std::string_view timer2_pins) {
  constexpr IoAddress SFIOR = 0x50, GICR = 0x5B, ASSR = 0x42;
  constexpr InterruptRegisters timers{0x59, 0x58}, external{GICR, 0x5A};
  Chip chip = classic(SFIOR, eeprom_vector, page_size);
  chip.external_interrupts = {{PD(2), external(1, 6), bits(MCUCR, 1, 0)},
                              {PD(3), external(2, 7), bits(MCUCR, 3, 2)}};
  chip.timers = {timer0,
                 wired(timer1(flag(0x4F, 3), {0x4A, 0x48}), timer1_pins, timers(first + 5, 2),
                       {timers(first + 3, 4), timers(first + 4, 3)}, timers(first + 2, 5)),
                 wired(classic_timer(2, 0x45, 0x44, 0x43), timer2_pins, timers(first + 1, 6),
                       {timers(first, 7)})};
  chip.timers[0].prescaler_reset = chip.timers[1].prescaler_reset = flag(SFIOR, 0);
  chip.timers[2].prescaler_reset = flag(SFIOR, 1);
  chip.timers[2].dividers = asynchronous_dividers;
  chip.timers[2].asynchronous = flag(ASSR, 3);
  chip.unmodelled.push_back({flag(GICR, 1), "the boot section's interrupt vectors"});
  chip.unmodelled.push_back({bits(OSCCAL, 7, 0), "OSCCAL"});
  return chip;
}

}  // namespace

Chip atmega8(int /*flash*/) {
  constexpr InterruptRegisters timers{0x59, 0x58};
  Chip chip = small_classic(15, 64, wired(classic_timer(0, 0x53, 0x52, 0), "D4", timers(9, 0), {}),
                            3, "B1 B2 D5 B0", "B3");
  chip.analog_only = lines_in("M6 M7");
  chip.spi = {0x2D, 10, PB(2), PB(5), PB(3), PB(4)};
  chip.usarts = {classic_usart("", 0x29, 0x40, 0x40, 11, "D0 D1 D4")};
  chip.adc = adc(14, 4, "C0 C1 C2 C3 C4 C5 M6 M7", 1.3_V);
  chip.twi = {0x20, 0x56, 17, PC(5), PC(4)};
  chip.limit_port('C', 0x7F);
  chip.reset_pin = PC(6);
  chip.timers[2].crystal_pins = lines_in("B6 B7");
  chip.watchdog.guards_prescaler = true;
  return chip;
}

Chip atmega16_32(int flash) {
  constexpr InterruptRegisters timers{0x59, 0x58}, external{0x5B, 0x5A};
  // The ATmega16 has the ATmega8's vectors and then two more; the ATmega32 has those in their
  // places.
  const bool is_16 = flash == 16;
  const int spi_vector = is_16 ? 10 : 12;
  const TimerSpec timer0 = wired(classic_timer(0, 0x53, 0x52, 0x5C), "B3 B0",
                                 timers(spi_vector - 1, 0), {timers(is_16 ? 19 : 10, 1)});
  Chip chip = small_classic(spi_vector + 5, 128, timer0, is_16 ? 3 : 4, "D5 D4 B1 D6", "D7");
  chip.ports.push_back(port_at('A', 0x39));
  chip.jtag_disable = flag(MCUCSR, 7);
  chip.jtag_pins = lines_in("C2 C3 C4 C5");
  chip.external_interrupts.push_back({PB(2), external(is_16 ? 18 : 3, 5), flag(MCUCSR, 6), true});
  chip.spi = {0x2D, spi_vector, PB(4), PB(7), PB(5), PB(6)};
  chip.usarts = {classic_usart("", 0x29, 0x40, 0x40, spi_vector + 1, "D0 D1 B0")};
  chip.adc = adc(spi_vector + 4, 5, "A0 A1 A2 A3 A4 A5 A6 A7", 1.22_V);
  chip.adc->trigger = bits(0x50, 7, 5);
  chip.twi = {0x20, 0x56, spi_vector + 7, PC(0), PC(1)};
  chip.timers[2].crystal_pins = lines_in("C6 C7");
  if (is_16) chip.sleep = {flag(MCUCR, 6), {MCUCR, 0xB0}, mega_sleep_modes};
  return chip;
}

Chip atmega128(int /*flash*/) {
  constexpr IoAddress SFIOR = 0x40, ASSR = 0x50, EICRA = 0x6A, EICRB = 0x5A;
  constexpr InterruptRegisters timers{0x57, 0x56}, extended{0x7D, 0x7C}, external{0x59, 0x58};
  Chip chip = classic(SFIOR, 22, 256);
  chip.ram_start = 0x100;
  chip.spmcsr = 0x68;
  chip.ports.insert(
      chip.ports.end(),
      {port_at('A', 0x39), port_at('E', 0x21), {'F', 0x20, 0x61, 0x62}, port_at('G', 0x63)});
  chip.jtag_disable = flag(MCUCSR, 7);
  chip.jtag_pins = lines_in("F4 F5 F6 F7");
  for (int index = 0; index < 8; ++index) {
    chip.external_interrupts.push_back(
        {index < 4 ? PD(index) : PE(index), external(1 + index, index),
         bits(index < 4 ? EICRA : EICRB, index % 4 * 2 + 1, index % 4 * 2), index < 4});
  }
  chip.timers = {
      wired(classic_timer(0, 0x53, 0x52, 0x51), "B4", timers(16, 0), {timers(15, 1)}),
      wired(timer1(flag(0x7A, 7), {0x4A, 0x48, 0x78}), "B5 B6 B7 D6 D4", timers(14, 2),
            {timers(12, 4), timers(13, 3), extended(24, 0)}, timers(11, 5)),
      wired(classic_timer(2, 0x45, 0x44, 0x43), "B7 D7", timers(10, 6), {timers(9, 7)}),
      wired(timer16(3, 0x8B, 0x8A, flag(0x8C, 7), 0x88, 0x80, {0x86, 0x84, 0x82}), "E3 E4 E5 E6 E7",
            extended(29, 2), {extended(26, 4), extended(27, 3), extended(28, 1)}, extended(25, 5))};
  for (TimerSpec& timer : chip.timers)
    timer.prescaler_reset = flag(SFIOR, timer.number == 0 ? 1 : 0);
  chip.timers[0].dividers = asynchronous_dividers;
  chip.timers[0].asynchronous = flag(ASSR, 3);
  chip.timers[0].crystal_pins = lines_in("G3 G4");
  chip.limit_port('G', 0x1F);
  chip.spi = {0x2D, 17, PB(0), PB(1), PB(2), PB(3)};
  chip.usarts = {classic_usart("0", 0x29, 0x90, 0x95, 18, "E0 E1 E2"),
                 classic_usart("1", 0x99, 0x98, 0x9D, 30, "D2 D3 D5")};
  chip.adc = adc(21, 5, "F0 F1 F2 F3 F4 F5 F6 F7", 1.23_V);
  chip.twi = {0x70, 0x74, 33, PD(0), PD(1)};
  chip.sleep = {flag(MCUCR, 5), bits(MCUCR, 4, 2), sleep_modes128};
  chip.unmodelled.insert(chip.unmodelled.end(),
                         {{flag(MCUCR, 7), "the external memory bus"},
                          {flag(MCUCR, 1), "the boot section's interrupt vectors"},
                          {flag(0x5C, 7), "XDIV"},
                          {flag(SFIOR, 7), prescaler_hold},
                          {bits(0x6F, 7, 0), "OSCCAL"}});
  return chip;
}

}  // namespace lcdsim::mcu::avr
