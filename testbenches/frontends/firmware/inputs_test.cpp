// What a user puts on the board around the firmware.

#include "avr.hpp"

namespace lcdsim::test {
namespace {

/// Runs steps on f.elf, on an Uno whose display is wired to nothing.
Finished run_steps(const Avr& avr, const std::string& steps, const std::string& more = {}) {
  avr.write(
      "s.yaml",
      fmt::format("display: st7789v-240x320\nallow: 'st7789v.*'\nfirmware: {{file: f.elf, board: "
                  "uno, pins: {{DC: 10, XL: A2, XR: 8, YU: A3, YD: 9}}{}}}\nsteps: {}\n",
                  more, steps));
  return avr.run("lcdsim run s.yaml");
}

constexpr const char* printing = R"(
#include <stdlib.h>
static void say(char byte) { UCSR0B |= _BV(TXEN0); loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = byte; }
static void number(int value) { char text[8]; for (char* each = itoa(value, text, 10); *each; ++each) say(*each); say(' '); }
static int adc(uint8_t channel) { ADMUX = 0x40 | channel; ADCSRA = 0xc7; while (ADCSRA & 0x40) {} return ADC; }
)";

}  // namespace

TEST_CASE("the example scenario walks through the menu") {
  NEEDS_AVR();
  const Finished ran = Avr().run("lcdsim run --strict $BUILD/firmware/menu.yaml");
  CHECK(ran.status == 0);
  CHECK_HAS(ran.out, "uart: heater on");
}

TEST_CASE("a press wakes a sleeping CPU through each kind of pin interrupt") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile(
      "PORTD = 0x1c; EICRA = _BV(ISC11); EIMSK = 3; PCMSK2 = 0x10; PCICR = 4; "
      "set_sleep_mode(SLEEP_MODE_PWR_DOWN); sei(); for (;;) sleep_mode();",
      printing + std::string("ISR(INT0_vect) { say('L'); _delay_ms(30); } ISR(INT1_vect) { "
                             "say('F'); } ISR(PCINT2_vect) { say(PIND & 0x10 ? 'U' : 'D'); }"));
  const Finished ran =
      run_steps(avr, "[wait: 1h, press: 3, press: PD4, press: GO, wait: 1h]", ", button: {GO: 2}");
  CHECK(ran.status == 0);
  CHECK_HAS(ran.out, "uart: FDULLLL\n");
}

TEST_CASE("buttons on a ladder of resistors give their voltages") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile(
      "for (int last = -1;;) { const int now = adc(0); if (now != last) number(last = now); }",
      printing);
  CHECK_HAS(run_steps(avr,
                      "[wait: 9ms, press: LEFT, press: {pin: A0, to: 1V, for: 5ms}, wait: 9ms, "
                      "input: {A0: 0}, wait: 9ms]",
                      ", button: {LEFT: 'A0:2.5V'}")
                .out,
            "uart: 1023 512 1023 204 1023 0");
}

TEST_CASE("bytes reach the UART at its baud rate, and none is overrun") {
  NEEDS_AVR();
  const Avr avr;
  avr.write("input", "abcdef");
  avr.check(
      "UBRR0 = 103; UCSR0B = _BV(RXEN0); _delay_us(1030); EXPECT(!(UCSR0A & "
      "0x80));\n_delay_us(20); EXPECT(UCSR0A & 0x80);\n"
      "for (char each = 'a'; each <= 'f'; ++each) { _delay_ms(9); EXPECT(UCSR0A == 0xa0 && UDR0 == "
      "each); }\n_delay_ms(9); EXPECT(!(UCSR0A & 0x80));",
      {}, "--serial-in input");
  avr.compile(
      "UCSR0B = _BV(RXEN0); for (;;) { loop_until_bit_is_set(UCSR0A, RXC0); number(UDR0); }",
      printing);
  CHECK_HAS(run_steps(avr, "[send: A, send: [0, 255], wait: 9ms]").out, "uart: 65 0 255");
}

TEST_CASE("another chip on I2C keeps registers, beside the display") {
  NEEDS_AVR();
  Avr().check_sketch(
      "uno", R"(Wire.begin();
EXPECT(select(0x68, 1) == 0 && select(0x3e, 0) == 0 && select(0x50, 0) == 2);
EXPECT(Wire.requestFrom(0x68, 3) == 3 && Wire.read() == 0x59 && Wire.read() == 0x23 && Wire.read() == 0);
Wire.beginTransmission(0x68); Wire.write(0xff); Wire.write(7); Wire.write(0x80); Wire.endTransmission();
select(0x68, 0xff);
EXPECT(Wire.requestFrom(0x68, 2) == 2 && Wire.read() == 7 && Wire.read() == 0x80);)",
      "#include <Wire.h>\nint select(int address, int first) { Wire.beginTransmission(address); "
      "Wire.write(first); return Wire.endTransmission(); }",
      "-d st7032-16x2 --i2c-device 0x68=0x30,0x59,0x23");
}

TEST_CASE("a touch divides the voltage across each plate") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile(R"(for (;;) {
  DDRB = 2; PORTB = 0; DDRC = 0; PORTC = 4; _delay_ms(1);
  if (PINC & 4) continue;
  DDRB = 1; PORTB = 1; DDRC = 4; PORTC = 0; number(adc(3));
  DDRB = 2; PORTB = 2; DDRC = 8; number(adc(2));
  _delay_ms(150);
})",
              printing);
  // A plate of 300 or 500 ohms lies between two outputs of 25 ohms each.
  const auto reading = [](double share, double ohms) {
    return static_cast<int>(1024 * (25 + share * ohms) / (50 + ohms));
  };
  CHECK_HAS(run_steps(avr, "[wait: 9ms, touch: [60, 240], touch: [239, 9], wait: 200ms]").out,
            fmt::format("uart: {} {} {} {}", reading(60.5 / 240, 300), reading(240.5 / 320, 500),
                        reading(239.5 / 240, 300), reading(9.5 / 320, 500)));
}

TEST_CASE("a reset keeps RAM and a power cycle only the EEPROM, and MCUSR tells which it was") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile(
      "number(MCUSR); MCUSR = 0; number(++kept); eeprom_write_byte(0, eeprom_read_byte(0) + 2); "
      "number(eeprom_read_byte(0)); say('|'); _delay_ms(5); if (kept == 2) *(volatile char*)0x7000 "
      "= 0; for (;;) {}",
      printing +
          std::string(
              "#include <avr/eeprom.h>\nuint8_t kept __attribute__((section(\".noinit\")));"));
  avr.write("s.yaml",
            "display: st7032-16x2\nallow: no-traffic\nfirmware: {file: f.elf, clock: 16MHz}\n"
            "steps: [wait: 50ms, reset, wait: 50ms, power-cycle: 10ms, wait: 50ms]");
  // PORF is bit 0 and EXTRF bit 1. The second life ends in a crash, which the third outlives.
  CHECK_HAS(avr.run("lcdsim run s.yaml").out, "uart: 1 1 1 |2 2 3 |1 1 5 |\n");
}

TEST_CASE("pins that float while the user resets the MCU are not the driver's fault") {
  NEEDS_AVR();
  const Avr avr;
  for (const char* setup : {"st7066u-16x2\nfirmware: {board: uno, file: st7066u_gpio.elf, pins: "
                            "{RS: 8, E: 9, DB4: 4, DB5: 5, DB6: 6, DB7: 7}}",
                            "st7032-16x2\nfirmware: {board: uno, file: st7032_wire.elf}",
                            "st7789v-240x320\nfirmware: {board: uno, file: st7789v_spi.elf, pins: "
                            "{RESET: 8, DC: 9, CS: 10, TE: 2}}"}) {
    avr.write(
        "s.yaml",
        fmt::format("display: {}\nsteps: [wait: 1s, reset, wait: 1s, power-cycle, wait: 1s, reset]",
                    setup));
    for (const char* interface : {"", "--at-the-pins"}) {
      const Finished ran =
          avr.run(fmt::format("cp $BUILD/firmware/*.elf .; lcdsim run s.yaml {}", interface));
      INFO(ran.out);
      CHECK_HAS(ran.out, "PASS  0 errors");
      CHECK(ran.out.find("floated") == std::string::npos);
    }
  }
}

TEST_CASE("an input that cannot be given is refused with the cause") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile("return 0;");
  const std::pair<const char*, const char*> options[] = {
      {"--input PK1=0", "this MCU has no pin PK1"},
      {"--input A0=2.5", "is not 0, 1, z or a voltage"},
      {"--input A0=12V", "outside 0 to 6 V"},
      {"--button UP=D99", "the uno has no pin 'D99'"},
      {"--i2c-device 0x99", "0x99"},
      {"--serial-in nowhere", "nowhere: cannot be read"},
      {"--touch 1,1", "needs the panel's pins"},
      {"--touch 1", "--touch"}};
  for (const auto& [option, message] : options) {
    const Finished ran =
        avr.run(fmt::format("lcdsim firmware f.elf --board uno -d st7032-16x2 {}", option));
    CHECK(ran.status == 2);
    CHECK_HAS(ran.err, message);
  }
  for (const char* steps : {"[press: NOPE]", "[touch: [240, 0]]", "[input: {A0: loud}]"}) {
    const Finished ran = run_steps(avr, steps);
    CHECK(ran.status == 2);
    CHECK_HAS(ran.err, "s.yaml:4");
  }
  avr.write("none.yaml", "display: st7032-16x2\nsteps: [press: PD2]\n");
  CHECK_HAS(avr.run("lcdsim run none.yaml").err, "firmware");
}

}  // namespace lcdsim::test
