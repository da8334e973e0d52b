// The timers. Expected values are from the formulas of the ATmega328P datasheet.

#include "avr.hpp"

namespace lcdsim::test {

TEST_CASE("timer 1's output has the high and low times of each waveform mode") {
  NEEDS_AVR();
  const Avr avr;
  const struct {
    int mode, com, prescaler, high, low;
  } cases[] = {
      {0, 1, 1, 65536, 65536}, {4, 1, 1, 101, 101},  {4, 1, 2, 808, 808},  {4, 1, 3, 6464, 6464},
      {12, 1, 1, 301, 301},    {5, 2, 1, 101, 155},  {5, 3, 1, 155, 101},  {6, 2, 1, 101, 411},
      {7, 2, 1, 101, 923},     {14, 2, 1, 101, 200}, {15, 1, 1, 101, 101}, {1, 2, 1, 200, 310},
      {1, 3, 1, 310, 200},     {2, 2, 1, 200, 822},  {3, 2, 1, 200, 1846}, {8, 2, 1, 200, 400},
      {10, 2, 1, 200, 400},    {9, 1, 1, 200, 200},  {11, 1, 1, 200, 200}};
  for (const auto& [mode, com, prescaler, high, low] : cases) {
    INFO("mode " << mode << ", COM " << com);
    avr.compile(
        fmt::format("OCR1A = 100; ICR1 = 300; DDRB = 3; TCCR1A = {}; TCCR1B = {}; for (;;) {{}}",
                    com << 6 | (mode & 3), mode >> 2 << 3 | prescaler));
    avr.report(fmt::format("f.elf --board uno --for {}us{}", (high + low) / 3, probed));
    const auto cycles = avr.cycles_between_changes("E");
    REQUIRE(cycles.size() > 4);
    const bool ends_high = avr.changes("E").back().second == '1';
    CHECK(cycles[cycles.size() - (ends_high ? 2 : 1)] == high);
    CHECK(cycles[cycles.size() - (ends_high ? 1 : 2)] == low);
  }
}

TEST_CASE("a timer that nobody looks at still counts, flags and buffers") {
  NEEDS_AVR();
  Avr().check(
      "TCCR0A = 2; OCR0A = 99; TCCR0B = 1; __builtin_avr_delay_cycles(1000036); TCCR0B = 0;\n"
      "EXPECT(TCNT0 == 37 && TIFR0 == (_BV(OCF0A) | _BV(OCF0B)));\n"
      "TCNT0 = 0; OCR0A = 200; TCCR0A = 3; OCR0A = 20; TIFR0 = 7; TCCR0B = 1; "
      "__builtin_avr_delay_cycles(100); EXPECT(!(TIFR0 & 2));\n"
      "__builtin_avr_delay_cycles(170); TIFR0 = 7; __builtin_avr_delay_cycles(260); EXPECT(TIFR0 "
      "== 7);\n"
      "TCNT1 = 0x12fe; TCCR1B = 1; uint8_t low = TCNT1L; _delay_us(40); EXPECT(TCNT1H == 0x12 + "
      "(low < 0xfe));\n"
      "PRR = _BV(PRTIM1); const uint16_t held = TCNT1; _delay_us(9); EXPECT(TCNT1 == held);");
}

TEST_CASE("a timer counts and captures edges on its pins") {
  NEEDS_AVR();
  Avr().check(
      "DDRD = 16; TCCR0B = 7; for (int edge = 0; edge < 9; ++edge) PIND = 16; _delay_us(1); "
      "EXPECT(TCNT0 == 5);\n"
      "DDRB = 1; TCCR1B = _BV(ICES1) | 3; GTCCR = 1; TCNT1 = 0; _delay_us(402); PORTB = 1; "
      "_delay_us(50); PORTB = 0;\n"
      "EXPECT(ICR1 == 100 && (TIFR1 & _BV(ICF1)));");
}

TEST_CASE("the ATtiny85's timer 1 counts to OCR1C") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile("DDRB = 3; OCR1C = 99; OCR1A = 24; TCCR1 = _BV(PWM1A) | _BV(COM1A1) | 3; for (;;) {}",
              {}, "attiny85");
  avr.report(std::string("f.elf --clock 16MHz --for 1ms") + probed);
  const auto cycles = avr.cycles_between_changes("E");
  CHECK(cycles.at(5) + cycles.at(6) == 4 * 100);
}

TEST_CASE("a display's pin that a timer has taken is reported") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile("DDRB = 3; TCCR1A = _BV(COM1A1); for (int edge = 0; edge < 9; ++edge) PINB = 2;");
  CHECK_HAS(entry_for(avr.report(std::string("f.elf --board uno") + probed)["findings"],
                      "mcu.pin-taken")["message"],
            "PB1 did not follow its PORT bit, because it is the output of timer 1");
  CHECK(avr.changes("E").size() == 1);
}

}  // namespace lcdsim::test
