// The tables of the chips and boards, against avr-libc's headers and Arduino's variants.

#include "avr.hpp"

namespace lcdsim::test {
namespace {

/// A handler leaves its number in r17, and interrupts off. Other names are mapped to the
/// ATmega328's.
constexpr const char* preamble = R"(
#include <avr/eeprom.h>
#include <avr/power.h>
#include <avr/wdt.h>
register uint8_t taken __asm__("r17");
#define HANDLE(vector) ISR(vector, ISR_NAKED) { __asm__ volatile("ldi r17, %0\n ret" :: "M"(vector##_num)); }
__attribute__((noinline)) static uint8_t wait(void) { taken = 0; sei(); while (SREG & 0x80) {} __asm__ volatile("" : "+r"(taken)); return taken; }
)";

/// The second name serves where a chip lacks the first.
constexpr std::pair<const char*, const char*> synonyms[] = {
    {"TIMSK0", "TIMSK"},   {"TIMSK1", "TIMSK"},  {"TIMSK2", "TIMSK"}, {"TIMSK3", "ETIMSK"},
    {"TCCR0B", "TCCR0"},   {"TCCR0B", "TCCR0A"}, {"TCCR1B", "TCCR1"}, {"TCCR2B", "TCCR2"},
    {"TCCR2B", "TCCR2A"},  {"OCIE0A", "OCIE0"},  {"OCIE2A", "OCIE2"}, {"OCR0A", "OCR0"},
    {"OCR2A", "OCR2"},     {"EIMSK", "GICR"},    {"EIMSK", "GIMSK"},  {"EICRA", "MCUCR"},
    {"WDTCSR", "WDTCR"},   {"WDIE", "WDTIE"},    {"UCSR0B", "UCSRB"}, {"UART_DATA", "UDR"},
    {"UART_DATA", "UDR0"}, {"SPCR", "SPCR0"},    {"SPDR", "SPDR0"}};

struct Trial {
  const char* vectors;  ///< by all the names that it has
  const char *start, *stop;
};

constexpr Trial trials[] = {
    {"TIMER0_OVF TIM0_OVF", "TIMSK0 = _BV(TOIE0); TCCR0B = 1", "TIMSK0 = 0"},
    {"TIMER0_COMPA TIMER0_COMP TIM0_COMPA", "OCR0A = 9; TIMSK0 = _BV(OCIE0A)", "TIMSK0 = 0"},
    {"TIMER0_COMPB TIM0_COMPB", "TIMSK0 = _BV(OCIE0B)", "TIMSK0 = 0"},
    {"TIMER1_OVF TIM1_OVF", "TIMSK1 = _BV(TOIE1); TCCR1B = 1", "TIMSK1 = 0"},
    {"TIMER1_COMPA TIM1_COMPA", "TIMSK1 = _BV(OCIE1A)", "TIMSK1 = 0"},
    {"TIMER1_COMPB TIM1_COMPB", "TIMSK1 = _BV(OCIE1B)", "TIMSK1 = 0"},
    {"TIMER2_OVF", "TIMSK2 = _BV(TOIE2); TCCR2B = 1", "TIMSK2 = 0"},
    {"TIMER2_COMPA TIMER2_COMP", "TIMSK2 = _BV(OCIE2A)", "TIMSK2 = 0"},
    {"TIMER3_OVF", "TIMSK3 = _BV(TOIE3); TCCR3B = 1", "TIMSK3 = 0"},
    {"TIMER3_COMPB", "TIMSK3 = _BV(OCIE3B)", "TIMSK3 = 0"},
    {"TIMER5_COMPC", "TIMSK5 = _BV(OCIE5C); TCCR5B = 1", "TIMSK5 = 0"},
    {"INT0 EXT_INT0", "EIMSK = _BV(INT0)", "EIMSK = 0"},
    {"INT1", "EIMSK = _BV(INT1)", "EIMSK = 0"},
    {"USART_UDRE USART0_UDRE", "UCSR0B = 0x28", "UCSR0B = 0"},
    {"USART_TX USART_TXC USART0_TX", "UCSR0B = 0x48; UART_DATA = 0", "UCSR0B = 0"},
    {"USART1_TX", "UCSR1B = 0x48; UDR1 = 0", "UCSR1B = 0"},
    {"USART3_TX", "UCSR3B = 0x48; UDR3 = 0", "UCSR3B = 0"},
    {"SPI_STC", "DDRB = 0xff; SPCR = 0xd0; SPDR = 0", "SPCR = 0"},
    {"TWI", "TWCR = 0xa5", "TWCR = 0"},
    {"USI_OVF USI_OVERFLOW", "USISR = 15; USICR = _BV(USIOIE) | _BV(USICLK)", "USICR = 0"},
    {"ADC", "ADCSRA = 0xc8", "ADCSRA = 0"},
    {"EE_READY EE_RDY EEPROM_READY", "EECR = _BV(EERIE)", "EECR = 0"},
    {"WDT WDT_OVERFLOW", "WDTCSR = _BV(WDIE); set_sleep_mode(SLEEP_MODE_PWR_DOWN)", "WDTCSR = 0"}};

}  // namespace

TEST_CASE("each chip has its registers and vectors where avr-libc has them") {
  NEEDS_AVR();
  std::string before = preamble, body;
  for (const auto& [name, other] : synonyms)
    before +=
        fmt::format("#if !defined({0}) && defined({1})\n#define {0} {1}\n#endif\n", name, other);
  for (const auto& [vectors, start, stop] : trials) {
    std::string directive = "#if";
    for (const std::string& name : split(vectors, ' ')) {
      const std::string condition =
          fmt::format("\n{} defined({}_vect_num)\n", std::exchange(directive, "#elif"), name);
      before += fmt::format("{}HANDLE({}_vect)", condition, name);
      body += fmt::format("{}{}; EXPECT(wait() == {}_vect_num); {};", condition, start, name, stop);
    }
    before += "\n#endif\n";
    body += "\n#endif\n";
  }
  body +=
      "eeprom_write_byte((uint8_t*)E2END, 0x5a); EXPECT(eeprom_read_byte((uint8_t*)E2END) == "
      "0x5a);\n"
      "DDRB = 0; PORTB = 2; _delay_us(1); EXPECT((PINB & 3) == 2);";
  const Avr avr;
  for (const std::string& mcu :
       split("atmega8 atmega16 atmega32 atmega128 atmega48 atmega88pa atmega168 atmega328p "
             "atmega164p atmega324p atmega644p atmega1284p atmega1280 atmega1281 atmega2560 "
             "atmega128rfa1 atmega32u4 at90usb162 "
             "attiny13 attiny24 attiny84 attiny45 "
             "attiny85 attiny2313 attiny4313",
             ' ')) {
    INFO(mcu);
    avr.check(body, before, {}, mcu);
  }
}

TEST_CASE("each chip has its SPI and I2C on the pins of its datasheet") {
  NEEDS_AVR();
  const Avr avr;
  const struct {
    const char *mcus, *sck, *mosi, *miso, *scl, *sda;
  } pinouts[] = {{"atmega8 atmega328p", "PB5", "PB3", "PB4", "PC5", "PC4"},
                 {"atmega16 atmega32 atmega1284p", "PB7", "PB5", "PB6", "PC0", "PC1"},
                 {"atmega128 atmega2560 atmega32u4", "PB1", "PB2", "PB3", "PD0", "PD1"}};
  for (const auto& [mcus, sck, mosi, miso, scl, sda] : pinouts) {
    for (const std::string& mcu : split(mcus, ' ')) {
      INFO(mcu);
      // RDDPM, whose value after a reset is 08h.
      avr.check("DDRB = 0xff; SPCR = 0x51; DDRD = 0x80; put(0x0a); EXPECT(put(0) == 0x08);",
                "static uint8_t put(uint8_t byte) { SPDR = byte; while (!(SPSR & 0x80)) {} return "
                "SPDR; }",
                fmt::format("-d st7789v-240x320 --powered-for 1s --set im3=1 --pin DC=PD7 "
                            "--pin SCL={} --pin SDA={} --pin SDO={}",
                            sck, mosi, miso),
                mcu);
      avr.check(
          "TWBR = 72; go(_BV(TWSTA)); TWDR = 0x7c; go(0); EXPECT(TW_STATUS == TW_MT_SLA_ACK);",
          "static void go(uint8_t more) { TWCR = 0x84 | more; while (!(TWCR & 0x80)) {} }",
          fmt::format("-d st7032-16x2 --pin SCL={} --pin SDA={}", scl, sda), mcu);
    }
  }
}

TEST_CASE("a board's PWM, interrupt and analog pins are those of its Arduino variant") {
  NEEDS_AVR();
  const Avr avr;
  for (const char* board : {"uno", "mega", "leonardo"}) {
    INFO(board);
    avr.check_sketch(board, R"(
for (uint8_t pin = 0; pin < NUM_DIGITAL_PINS; ++pin) {
  volatile uint8_t& input = *portInputRegister(digitalPinToPort(pin));
  const uint8_t timer = digitalPinToTimer(pin);
  if (timer != NOT_ON_TIMER && !(timer >= TIMER4A && timer <= TIMER4D && NUM_DIGITAL_PINS < 70)) {
    analogWrite(pin, 64);
    delay(5);
    uint16_t highs = 0;
    for (uint16_t look = 0; look < 4000; ++look) highs += (input & digitalPinToBitMask(pin)) != 0, delayMicroseconds(9);
    EXPECT(highs > 900 && highs < 1100);
    digitalWrite(pin, LOW);
  }
  if (digitalPinToInterrupt(pin) != NOT_AN_INTERRUPT) {
    pinMode(pin, OUTPUT);
    attachInterrupt(digitalPinToInterrupt(pin), [] { ++rises; }, RISING);
    rises = 0;
    for (int edge = 1; edge <= 6; ++edge) digitalWrite(pin, edge & 1);
    EXPECT(rises == 3);
    detachInterrupt(digitalPinToInterrupt(pin));
  }
  if (digitalPinToPCICR(pin) && pin < 17 && (pin < 14 || NUM_DIGITAL_PINS == 20)) {
    pinMode(pin, OUTPUT);
    *digitalPinToPCMSK(pin) = _BV(digitalPinToPCMSKbit(pin));
    PCIFR = 7;
    digitalWrite(pin, HIGH);
    EXPECT(PCIFR == _BV(digitalPinToPCICRbit(pin)));
    digitalWrite(pin, LOW);
    *digitalPinToPCMSK(pin) = 0;
  }
}
for (uint8_t pin = A0; pin < A0 + NUM_ANALOG_INPUTS; ++pin) {
  pinMode(pin, INPUT_PULLUP);
  EXPECT(analogRead(pin) == 1023);
  pinMode(pin, INPUT);
  EXPECT(analogRead(pin) == 0);
})",
                     "volatile uint8_t rises;");
  }
}

TEST_CASE("a board's pin numbers are those of its Arduino variant") {
  NEEDS_AVR();
  const Avr avr;
  for (const auto& [board, count] : {std::pair{"uno", 20}, {"mega", 70}, {"leonardo", 24}}) {
    // Each bit of its number is put on each pin in turn.
    for (int bit = 0; count >> bit != 0; ++bit) {
      std::string inputs;
      for (int pin = 0; pin < count; ++pin)
        inputs += fmt::format(" --input {}={}", pin, pin >> bit & 1);
      if (bit == 0) {
        avr.write(board + std::string(".ino"),
                  fmt::format(
                      "#include <Arduino.h>\nvoid setup() {{ Serial.begin(1000000); "
                      "delay(9); Serial.end(); DDRB = 0; char levels[71] = {{}}; for (int pin = 0; "
                      "pin < {}; ++pin) levels[pin] = '0' + digitalRead(pin); "
                      "Serial.begin(1000000); Serial.print(levels); }}\nvoid loop() {{}}",
                      count));
        avr.make(board, Avr::variables_for(board));
      }
      std::string levels;
      for (int pin = 0; pin < count; ++pin) levels += static_cast<char>('0' + (pin >> bit & 1));
      CHECK(avr.report(fmt::format("{0}.elf --board {0} --for 20ms {1}{2}", board, no_display,
                                   inputs))["serial"] == levels);
    }
  }
}

}  // namespace lcdsim::test
