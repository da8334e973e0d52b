// The ATtinys.

#include "chip_parts.hpp"

namespace lcdsim::mcu::avr::tiny {
namespace {

constexpr IoAddress ADCSRB = 0x23, ADMUX = 0x27, ACSR = 0x28, USICR = 0x2D, USIBR = 0x30,
                    OSCCAL = 0x51, TCNT0 = 0x52, TCCR0B = 0x53, MCUCR = 0x55;
constexpr InterruptRegisters external{0x5B, 0x5A}, timers{0x59, 0x58};

constexpr SleepMode sleep_modes[] = {SleepMode::Idle, SleepMode::NoiseReduction,
                                     SleepMode::PowerDown, SleepMode::Standby};
constexpr SleepMode sleep_modes2313[] = {SleepMode::Idle, SleepMode::PowerDown, SleepMode::Standby,
                                         SleepMode::PowerDown};

constexpr int powers_of_two[] = {0,   1,   2,   4,    8,    16,   32,   64,
                                 128, 256, 512, 1024, 2048, 4096, 8192, 16384};
/// By PWM1B, CTC1 and PWM1A.
constexpr Waveform pwm{Waveform::Kind::FastPwm, Waveform::Top::OcrC};
constexpr Waveform waveforms85[] = {{Waveform::Kind::Normal, Waveform::Top::Fixed, 0xFF},
                                    pwm,
                                    {Waveform::Kind::Normal, Waveform::Top::OcrC},
                                    pwm,
                                    pwm,
                                    pwm,
                                    pwm,
                                    pwm};

Chip tiny(Line int0, int watchdog_vector, int eeprom_vector, int flash) {
  Chip chip;
  chip.ram_start = 0x60;
  chip.ports = {port_at('B', 0x36)};
  chip.pull_up_disable = flag(MCUCR, 6);
  chip.external_interrupts = {{int0, external(1, 6), bits(MCUCR, 1, 0)}};
  chip.watchdog = {0x41, watchdog_vector, false};
  chip.eeprom = {0x3C, eeprom_vector, 3400_us};
  chip.page_size = flash < 4 ? 32 : 64;
  chip.clkpr = 0x46;
  chip.sleep = {flag(MCUCR, 5), bits(MCUCR, 4, 3), sleep_modes};
  chip.unmodelled = {{{ACSR, 0x4F}, "the analog comparator"}, {bits(OSCCAL, 7, 0), "OSCCAL"}};
  return chip;
}

AdcSpec adc(int vector, Field mux, Field adlar, Field refs, std::string_view pins) {
  AdcSpec spec{
      0x24, 0x26, vector, mux, adlar, refs, {}, {{0, {board::avcc_line}}}, bits(ADCSRB, 2, 0)};
  add_inputs(spec, 0, pins);
  return spec;
}

/// Of the ATtiny84 and the ATtiny2313.
TimerSpec timer0() { return timer8(0, 0x50, TCCR0B, TCNT0, 0x56, 0x5C); }
TimerSpec timer1() { return timer16(1, 0x4F, 0x4E, flag(0x42, 7), 0x4C, 0x44, {0x4A, 0x48}); }

/// Of the ATtiny13 and the ATtiny85.
void add_six_pins(Chip& chip) {
  chip.limit_port('B', 0x3F);
  chip.reset_pin = PB(5);
  chip.input_disables = {{0x34, lines_in("B0 B1 B2 B3 B4 B5")}};
}

void add_power_reduction(Chip& chip, IoAddress prr) {
  chip.timers[1].power_off = flag(prr, 3);
  chip.timers[0].power_off = flag(prr, 2);
  chip.usi->power_off = flag(prr, 1);
  if (chip.adc) chip.adc->power_off = flag(prr, 0);
}

}  // namespace

Chip attiny13(int flash) {
  Chip chip = tiny(PB(1), 8, 4, flash);
  chip.pin_changes = {{lines_in("B0 B1 B2 B3 B4 B5"), 0x35, external(2, 5)}};
  chip.timers = {wired(timer8(0, 0x4F, TCCR0B, TCNT0, 0x56, 0x49), "B0 B1 B2", timers(3, 1),
                       {timers(6, 2), timers(7, 3)})};
  chip.timers[0].prescaler_reset = flag(0x48, 0);
  chip.adc = adc(9, bits(ADMUX, 1, 0), flag(ADMUX, 5), flag(ADMUX, 6), "B5 B2 B4 B3");
  chip.adc->references[1] = {{}, 1.1_V};
  chip.timers[0].power_off = flag(0x45, 1);
  chip.adc->power_off = flag(0x45, 0);
  chip.unmodelled.push_back({flag(0x48, 7), prescaler_hold});
  add_six_pins(chip);
  return chip;
}

Chip attiny24_84(int flash) {
  constexpr InterruptRegisters timers1{0x2C, 0x2B};
  constexpr std::string_view port_a = "A0 A1 A2 A3 A4 A5 A6 A7";
  Chip chip = tiny(PB(2), 4, 14, flash);
  chip.ports.push_back(port_at('A', 0x39));
  chip.pin_changes = {{lines_in(port_a), 0x32, external(2, 4)},
                      {lines_in("B0 B1 B2 B3"), 0x40, external(3, 5)}};
  chip.timers = {
      wired(timer0(), "B2 A7 A3", timers(11, 0), {timers(9, 1), timers(10, 2)}),
      wired(timer1(), "A6 A5 A4 A7", timers1(8, 0), {timers1(6, 1), timers1(7, 2)}, timers1(5, 5))};
  for (TimerSpec& timer : chip.timers) timer.prescaler_reset = flag(0x43, 0);
  chip.usi = {USICR, USIBR, 15, PA(4), PA(6), PA(5)};
  chip.adc = adc(13, bits(ADMUX, 5, 0), flag(ADCSRB, 4), bits(ADMUX, 7, 6), port_a);
  chip.adc->inputs.insert({{32, {}}, {33, {{}, 1.1_V}}});
  chip.adc->references.insert({{1, {PA(0)}}, {2, {{}, 1.1_V}}});
  add_power_reduction(chip, 0x20);
  chip.limit_port('B', 0x0F);
  chip.reset_pin = PB(3);
  chip.input_disables = {{0x21, lines_in(port_a)}};
  chip.unmodelled.push_back({flag(0x43, 7), prescaler_hold});
  return chip;
}

Chip attiny25_85(int flash) {
  constexpr IoAddress PLLCSR = 0x47, GTCCR = 0x4C, TCCR1 = 0x50;
  Chip chip = tiny(PB(2), 12, 6, flash);
  chip.pin_changes = {{lines_in("B0 B1 B2 B3 B4 B5"), 0x35, external(2, 5)}};
  TimerSpec fast{
      1,          false, 0x4F, bits(TCCR1, 3, 0), powers_of_two, bits(TCCR1, 7, 6), flag(GTCCR, 6),
      waveforms85};
  fast.channels = {
      {0x4E, bits(TCCR1, 5, 4), flag(GTCCR, 2)}, {0x4B, bits(GTCCR, 5, 4), flag(GTCCR, 3)}, {0x4D}};
  chip.timers = {wired(timer8(0, 0x4A, TCCR0B, TCNT0, 0x49, 0x48), "B0 B1 B2", timers(5, 1),
                       {timers(10, 4), timers(11, 3)}),
                 wired(fast, "B1 B4", timers(4, 2), {timers(3, 6), timers(9, 5)})};
  for (TimerSpec& timer : chip.timers) timer.prescaler_reset = flag(GTCCR, timer.number);
  chip.usi = {USICR, USIBR, 13, PB(2), PB(0), PB(1)};
  // REFS2 is below the other two.
  chip.adc = adc(8, bits(ADMUX, 3, 0), flag(ADMUX, 5), {ADMUX, 0xD0}, "B5 B2 B4 B3");
  chip.adc->inputs.insert({{12, {{}, 1.1_V}}, {13, {}}});
  chip.adc->references.insert({{1, {board::avcc_line}},
                               {2, {PB(0)}},
                               {3, {PB(0)}},
                               {4, {{}, 1.1_V}},
                               {5, {{}, 2.56_V}},
                               {7, {{}, 2.56_V}}});
  add_power_reduction(chip, 0x40);
  add_six_pins(chip);
  chip.unmodelled.insert(chip.unmodelled.end(), {{bits(PLLCSR, 2, 1), "the PLL"},
                                                 {flag(GTCCR, 7), prescaler_hold},
                                                 {bits(0x44, 7, 0), "timer 1's dead times"},
                                                 {bits(0x45, 7, 0), "timer 1's dead times"}});
  return chip;
}

Chip attiny2313_4313(int flash) {
  Chip chip = tiny(PD(2), 18, 17, flash);
  chip.ports.insert(chip.ports.end(), {port_at('A', 0x39), port_at('D', 0x30)});
  chip.pull_up_disable = flag(MCUCR, 7);
  chip.sleep = {flag(MCUCR, 5), {MCUCR, 0x50}, sleep_modes2313};
  chip.external_interrupts.push_back({PD(3), external(2, 7), bits(MCUCR, 3, 2)});
  chip.pin_changes = {{lines_in("B0 B1 B2 B3 B4 B5 B6 B7"), 0x40, external(11, 5)},
                      {lines_in("A0 A1 A2"), 0x24, external(19, 3)},
                      {lines_in("D0 D1 D2 D3 D4 D5 D6"), 0x25, external(20, 4)}};
  chip.timers = {
      wired(timer0(), "B2 D5 D4", timers(6, 1), {timers(13, 0), timers(14, 2)}),
      wired(timer1(), "B3 B4 D5 D6", timers(5, 7), {timers(4, 6), timers(12, 5)}, timers(3, 3))};
  for (TimerSpec& timer : chip.timers) timer.prescaler_reset = flag(0x43, 0);
  chip.usarts = {classic_usart("", 0x29, 0x22, 0x23, 7, "D0 D1 D2")};
  chip.usi = {USICR, 0, 15, PB(7), PB(5), PB(6)};
  chip.limit_port('A', 0x07);
  chip.limit_port('D', 0x7F);
  chip.reset_pin = PA(2);
  add_power_reduction(chip, 0x26);
  chip.usarts[0].power_off = flag(0x26, 0);
  return chip;
}

}  // namespace lcdsim::mcu::avr::tiny
