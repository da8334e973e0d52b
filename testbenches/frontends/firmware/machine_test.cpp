#include "avr.hpp"

namespace lcdsim::test {
namespace {

constexpr const char* twi_functions = R"(
static uint8_t twi(uint8_t control) {
  TWCR = _BV(TWINT) | _BV(TWEN) | control;
  loop_until_bit_is_set(TWCR, TWINT);
  return TW_STATUS;
}
static uint8_t put(uint8_t byte) { TWDR = byte; return twi(0); }
static void say(uint8_t byte) { UCSR0B = _BV(TXEN0); loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = byte; }
static void hex(uint8_t byte) { say("0123456789ABCDEF"[byte >> 4]); say("0123456789ABCDEF"[byte & 15]); say(' '); }
)";

}  // namespace

TEST_CASE("the SPI clock has the period of the ATmega datasheet's table") {
  NEEDS_AVR();
  const Avr avr;
  // SPI2X, SPR1 and SPR0, and the divider that they give.
  for (const auto& [bits, divider] :
       {std::pair{0, 4}, {1, 16}, {2, 64}, {3, 128}, {4, 2}, {5, 8}, {6, 32}, {7, 64}}) {
    avr.compile(fmt::format("DDRB = 0xff; SPCR = 0x50 | {}; SPSR = {}; SPDR = 0; for (;;) {{}}",
                            bits & 3, bits >> 2));
    const auto margin = entry_for(
        avr.report("f.elf --board uno -d st7789v-240x320 --pin DC=PB1 --for 1ms")["margins"],
        "st7789v.twc");
    CHECK(margin["worst_ns"] == divider * 62.5);
    CHECK(margin["count"] == 7);
  }
}

TEST_CASE("the SPI's mode and bit order reach the pins") {
  NEEDS_AVR();
  const Avr avr;
  const std::string run =
      "f.elf --board uno -d st7789v-240x320 --pin DC=PB1 --pin CS=PB2 --for 1ms --log l";
  const auto build = [&](const char* control, int byte) {
    avr.compile(
        fmt::format("PORTB = 4; DDRB = 0xff; SPCR = 0x51 | {}; PORTB = 0; SPDR = {}; for (;;) {{}}",
                    control, byte));
  };
  for (const auto& [control, byte] :
       {std::pair{"0", 0x29}, {"_BV(CPOL) | _BV(CPHA)", 0x29}, {"_BV(DORD)", 0x94}}) {
    build(control, byte);
    avr.report(run);
    CHECK_HAS(avr.read("l"), "29h (DISPON)");
  }
  build("_BV(CPHA)", 0x29);
  CHECK_HAS(entry_for(avr.report(run)["findings"], "st7789v.spi-mode")["message"], "mode 1");
}

TEST_CASE("the TWI clock has the period of the ATmega datasheet's formula") {
  NEEDS_AVR();
  const Avr avr;
  for (const auto& [rate, prescaler, factor] :
       {std::tuple{72, 0, 1}, {20, 0, 1}, {18, 1, 4}, {10, 2, 16}, {3, 3, 64}}) {
    avr.compile(fmt::format("TWBR = {}; TWSR = {}; twi(_BV(TWSTA)); put(0x7c);", rate, prescaler),
                twi_functions);
    const auto margins =
        avr.report("f.elf --board uno -d st7032-16x2 --for 5ms --allow no-traffic")["margins"];
    CHECK(entry_for(margins, "st7032.fSCL")["worst_ns"] == (16 + 2 * rate * factor) * 62.5);
  }
}

TEST_CASE("the TWI's status codes follow the display's acknowledge") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile(
      "TWBR = 72; hex(twi(_BV(TWSTA))); hex(put(0x50)); hex(twi(_BV(TWSTA))); hex(put(0x4e)); "
      "hex(put(0xa8));"
      "twi(_BV(TWSTA)); hex(put(0x4f)); hex(twi(_BV(TWEA))); hex(twi(0)); hex(TWDR); for (;;) {}",
      twi_functions);
  CHECK(avr.report("f.elf --board uno -d hd44780-16x2 --bus pcf8574 --for 20ms --allow no-traffic")
            ["serial"] == "08 20 10 18 28 40 50 58 A0 ");
}

TEST_CASE("bit-banged I2C on open-drain GPIO sees the acknowledge") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile("DDRD = 4; _delay_us(5); DDRD = 12; hex(byte(0x7c)); for (;;) {}",
              twi_functions + std::string(R"(
static uint8_t clock(uint8_t one) {
  DDRD = one ? 8 : 12; _delay_us(5); DDRD &= ~8; _delay_us(5);
  const uint8_t level = PIND >> 2 & 1;
  DDRD |= 8; _delay_us(1);
  return level;
}
static uint8_t byte(uint8_t value) { for (int bit = 7; bit >= 0; --bit) clock(value >> bit & 1); return clock(1); })"));
  const std::string wiring =
      "f.elf --board uno --pin SDA=PD2 --pin SCL=PD3 --allow no-traffic --for 5ms -d ";
  CHECK(avr.report(wiring + "st7032-16x2")["serial"] == "00 ");
  CHECK(avr.report(wiring + "rw1063-8x2 --bus i2c")["serial"] == "01 ");
}

TEST_CASE("Arduino's SPI library and digitalWrite work unchanged") {
  NEEDS_AVR();
  const Avr avr;
  avr.write("sketch.ino", R"(#include <SPI.h>
void send(int rs, uint8_t byte) { digitalWrite(9, rs); digitalWrite(10, LOW); SPI.transfer(byte); digitalWrite(10, HIGH); delay(1); }
void setup() {
  SPI.begin(); pinMode(9, OUTPUT);
  SPI.beginTransaction(SPISettings(2000000, MSBFIRST, SPI_MODE3));
  send(LOW, 0x38); send(LOW, 0x0c); send(HIGH, 'o'); send(HIGH, 'k');
}
void loop() {})");
  avr.make("sketch");
  const auto report = avr.report(
      "sketch.elf --board uno -d rw1063-8x2 --pin RS=9 --pin CS=D10 --for 20ms --strict");
  CHECK(report["text"][0] == "ok      ");
  CHECK(entry_for(report["margins"], "rw1063.tSCYC")["worst_ns"] == 500);
}

TEST_CASE("a Mega's pin numbers reach its ports, and a pin's pull-up is its level") {
  NEEDS_AVR();
  const Avr avr;
  // D22..D29 are port A; D37 and D36 are PC0 and PC1. The ones are only pulled up.
  avr.compile(
      "DDRC = 7; PORTA = 0xaf; DDRA = 0x50; _delay_us(1); PORTC = 2; _delay_us(1); PORTC = 0;", {},
      "atmega2560");
  std::string wiring = "--pin A0=37 --pin E1=36 --pin E2=35";
  for (int line = 0; line < 8; ++line) wiring += fmt::format(" --pin DB{}={}", line, 22 + line);
  avr.report("f.elf --board mega -d sbn1661g-122x32 --log l --for 1ms " + wiring);
  CHECK_HAS(avr.read("l"), "chip 1 command AFh");
}

TEST_CASE("a sleeping CPU gets through a day") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile("sei(); for (;;) sleep_mode();");
  CHECK(
      avr.report("f.elf --board uno -d st7032-16x2 --for 24h --allow no-traffic")["duration_ns"] ==
      86'400e9);
}

TEST_CASE("a watchdog reset starts the firmware again while the display runs on") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile("TWBR = 72; twi(_BV(TWSTA)); hex(put(0x7c)); wdt_enable(WDTO_15MS); for (;;) {}",
              "#include <avr/wdt.h>\n" + std::string(twi_functions));
  CHECK_HAS(avr.report("f.elf --board uno -d st7032-16x2 --for 100ms --allow tHIGH --allow tSU-STA "
                       "--allow fSCL --allow tLOW --allow no-traffic")["serial"],
            "18 18 ");
}

TEST_CASE("a crashed CPU fails the run, and says where") {
  NEEDS_AVR();
  const Avr avr;
  for (const auto& [body, cause] :
       {std::pair{"*(volatile char*)0x7000 = 1; for (;;) {}",
                  "it wrote outside RAM, at f.c:6 in main"},
        {"((void (*)(void))0x3000)();", "it ran past the end of the program"}}) {
    avr.compile(body);
    CHECK_HAS(avr.report("f.elf --board uno -d st7032-16x2", 1)["failures"][0]["got"], cause);
  }
}

TEST_CASE("Ctrl-C ends a firmware run with its report") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile("for (;;) PORTD ^= 1;");
  const Finished ran = avr.run(
      "lcdsim firmware f.elf --board uno -d st7032-16x2 --for 24h --timeout 60s --json r.json" +
      until_it_runs + "kill -INT $!; wait $!");
  CHECK(ran.status == 130);
  CHECK_HAS(ran.out, "STOPPED");
  CHECK(nlohmann::json::parse(avr.read("r.json"))["interrupted"] == true);
}

TEST_CASE("firmware that cannot be run gets a message with the cause") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile("return 0;");
  avr.write("text", "hello");
  avr.write("sum.hex", ":020000000C945F\n:00000001FF\n");
  REQUIRE(avr.run("avr-objcopy -O ihex f.elf f.hex && head -c 200 f.elf >cut.elf").status == 0);
  const std::pair<const char*, const char*> cases[] = {
      {"f.elf --board mega", "f.elf: was built for the 'atmega328p', not the 'atmega2560'"},
      {"f.hex --mcu atmga328p --clock 8MHz", "unknown MCU 'atmga328p'; did you mean 'atmega328p'?"},
      {"f.hex --clock 8MHz", "f.hex: does not say which MCU"},
      {"f.elf", "give --clock"},
      {"/bin/sh --board uno", "not for an AVR"},
      {"text --board uno", "text: is neither an ELF file nor Intel HEX"},
      {"sum.hex --board uno", "sum.hex:1: the checksum is wrong"},
      {"cut.elf --board uno", "cut.elf: is damaged or cut off"},
      {"f.elf --board bluepil", "did you mean 'bluepill'?"},
      {"f.elf --board uno --pin SDA=PK1", "the atmega328p has no pin PK1"},
      {"f.elf --board uno --pin SDA=D44", "the uno has no pin 'D44'"},
      {"f.elf --clock 8MHz --pin SDA=7", "Arduino numbers need --board"},
      {"f.elf --board uno --pin E=PB1", "the i2c bus has no pin 'E'"},
      {"f.elf --board uno --bus spi", "the spi bus needs RS wired"},
  };
  for (const auto& [arguments, message] : cases) {
    const Finished ran = avr.run(fmt::format("lcdsim firmware -d st7032-16x2 {}", arguments));
    CHECK(ran.status == 2);
    CHECK_HAS(ran.err, message);
  }
}

}  // namespace lcdsim::test
