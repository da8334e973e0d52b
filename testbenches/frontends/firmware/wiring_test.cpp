// Wiring that is worked out from the traffic.

#include <numeric>
#include <random>

#include <lcdsim/frontends/sources/wiring/wiring.hpp>

#include "avr.hpp"

namespace lcdsim::test {
namespace {

/// Bit-banged buses, on the pins that macros of the display's pin names give.
constexpr const char* pin_functions = R"(
static volatile uint8_t* port_of(uint8_t pin) { return &PORTA + 3 * (pin / 8); }
static void assign(volatile uint8_t* bits, uint8_t pin, int on) { if (on) *bits |= _BV(pin % 8); else *bits &= ~_BV(pin % 8); }
__attribute__((noinline)) static void set(uint8_t pin, int high) { assign(port_of(pin), pin, high); assign(port_of(pin) - 1, pin, 1); _delay_us(1); }
__attribute__((noinline)) static void release(uint8_t pin, int high) { assign(port_of(pin) - 1, pin, !high); _delay_us(5); }
static void put(int is_data, uint8_t byte);
static void send(int is_data, const char* bytes, int count) {
  static uint8_t blinks;
  set(LED, ++blinks & 2);
  while (count-- > 0) { put(is_data, *bytes++); _delay_ms(3); }
}
#define COMMANDS(bytes) send(0, bytes, sizeof bytes - 1)
#define DATA(bytes) send(1, bytes, sizeof bytes - 1)
)";
constexpr const char* eight_lines =
    "const uint8_t lines[] = {DB0, DB1, DB2, DB3, DB4, DB5, DB6, DB7}; for (int bit = 0; bit < 8; "
    "++bit) set(lines[bit], byte >> bit & 1);";
constexpr const char* text =
    R"(COMMANDS("\x0c\x01\x06"); DATA("Hello, world"); COMMANDS("\xc0"); DATA("Count 1234");)";
constexpr const char* tft =
    R"(set(RESET, 0); _delay_ms(1); set(RESET, 1); _delay_ms(130); COMMANDS("\x11"); _delay_ms(130); COMMANDS("\x3a"); DATA("\x55");
COMMANDS("\x36"); DATA("\x00"); COMMANDS("\x21\x13\x29\x2a"); DATA("\0\0\0\xef"); COMMANDS("\x2b"); DATA("\0\0\x01\x3f"); COMMANDS("\x2c"); DATA("\xf8\0\x07\xe0\0\x1f");)";
constexpr const char* dots =
    R"(COMMANDS("\xe2\xa4\xa9\xa0\xc0\xaf\xb8\x00"); DATA("\x00\x7e\x11\xff"); COMMANDS("\xb9\x00\xba\x00\xbb\x00");)";

struct Driver {
  std::string display, pins, put, start;
  std::string given = {};  ///< the one pin that traffic cannot show
};

std::vector<Driver> drivers() {
  const auto spi = [](const char* address) {
    return fmt::format(
        "set({}, is_data); set(CS, 0); for (int bit = 7; bit >= 0; --bit) {{ set(SCL, 0); set(SDA, "
        "byte >> bit & 1); set(SCL, 1); }} set(CS, 1);",
        address);
  };
  const std::string bytes = "DB0 DB1 DB2 DB3 DB4 DB5 DB6 DB7 ", eight = eight_lines,
                    start38 = R"(COMMANDS("\x38\x38");)" + std::string(text);
  const std::string nibbles = "for (int half = 0; half < 2; ++half, byte <<= 4) { _delay_ms(5); ";
  return {
      {"hd44780-16x2", "RS E DB4 DB5 DB6 DB7",
       nibbles + "set(RS, is_data); set(DB4, byte & 16); set(DB5, byte & 32); set(DB6, byte & 64); "
                 "set(DB7, byte & 128); set(E, 1); set(E, 0); }",
       R"(COMMANDS("\x33\x32\x28");)" + std::string(text)},
      {"st7066u-16x2", bytes + "RS E", eight + "set(RS, is_data); set(E, 1); set(E, 0);", start38},
      {"rw1063-16x2 --bus spi", "RS CS SCL SDA", spi("RS"), "set(CS, 1); set(SCL, 1);" + start38},
      {"st7032-16x2 --bus i2c", "SCL SDA",
       "release(SDA, 0); const uint8_t frame[] = {0x7c, is_data << 6, byte}; for (int bit = 0; bit "
       "< 27; ++bit) { release(SCL, 0); release(SDA, bit % 9 == 8 || frame[bit / 9] << bit % 9 & "
       "0x80); release(SCL, 1); } release(SCL, 0); release(SDA, 0); release(SCL, 1); release(SDA, "
       "1);",
       start38},
      {"hd44780-16x2 --bus 74hc595", "CS SCL SDA",
       nibbles + "for (int step = 0; step < 3; ++step) { const uint8_t outputs = is_data << 1 | "
                 "(step == 1) << 2 | (byte >> 4 & 8) | (byte >> 2 & 16) | (byte & 32) | (byte << 2 "
                 "& 64); set(CS, 0); for (int bit = 7; bit >= 0; --bit) { set(SCL, 0); set(SDA, "
                 "outputs >> bit & 1); set(SCL, 1); } set(CS, 1); } }",
       R"(COMMANDS("\x33\x32\x28");)" + std::string(text)},
      {"st7789v-240x320 --bus spi4", "DC CS SCL SDA RESET", spi("DC"),
       "set(CS, 1); set(SCL, 1);" + std::string(tft)},
      {"st7789v-240x320 --bus spi3", "CS SCL SDA RESET",
       "set(CS, 0); for (int bit = 8; bit >= 0; --bit) { set(SCL, 0); set(SDA, (is_data << 8 | "
       "byte) >> bit & 1); set(SCL, 1); } set(CS, 1);",
       "set(CS, 1); set(SCL, 1);" + std::string(tft)},
      {"st7789v-240x320 --bus 8080-8", bytes + "DC CS WR RESET",
       eight + "set(DC, is_data); set(CS, 0); set(WR, 0); set(WR, 1); set(CS, 1);",
       "set(CS, 1); set(WR, 1);" + std::string(tft)},
      {"sbn1661g-122x32", bytes + "A0 E1 E2",
       eight + "set(A0, is_data); set(E1, 1); set(E1, 0); set(E2, 1); set(E2, 0);", dots, "E1"}};
}

/// Builds the driver for pins of an ATmega1284 that the seed picks. Returns them.
std::map<std::string, std::string> build(const Avr& avr, const Driver& driver, unsigned seed) {
  std::vector<int> free(32);
  std::iota(free.begin(), free.end(), 0);
  std::shuffle(free.begin(), free.end(), std::mt19937(seed));
  std::map<std::string, std::string> wiring;
  std::string macros;
  for (const std::string& pin : split(driver.pins + " LED", ' ')) {
    macros += fmt::format("#define {} {}\n", pin, free.back());
    if (pin != "LED") wiring[pin] = fmt::format("P{:c}{}", 'A' + free.back() / 8, free.back() % 8);
    free.pop_back();
  }
  avr.compile(driver.start,
              fmt::format("{}{}static void put(int is_data, uint8_t byte) {{ {} }}", macros,
                          pin_functions, driver.put),
              "atmega1284p");
  return wiring;
}

}  // namespace

TEST_CASE("random wirings of firmware are recovered on each bus") {
  NEEDS_AVR();
  const Avr avr;
  unsigned seed = 0;
  for (const Driver& driver : drivers()) {
    for (int trial = 0; trial < 4; ++trial) {
      const auto wiring = build(avr, driver, ++seed);
      INFO(driver.display << ", seed " << seed);
      const std::string given =
          driver.given.empty() ? ""
                               : fmt::format(" --pin {}={}", driver.given, wiring.at(driver.given));
      const auto found = avr.report("f.elf --clock 16MHz -d " + driver.display + given)["wiring"];
      INFO(found);
      for (const auto& [pin, own] : wiring) CHECK(found.value(pin, "") == own);
    }
  }
}

TEST_CASE("a capture's unnamed channels are worked out") {
  NEEDS_AVR();
  const Avr avr;
  for (const Driver& driver : drivers()) {
    if (!driver.given.empty()) continue;
    INFO(driver.display);
    build(avr, driver, 1);
    const auto ran = avr.report("f.elf --clock 16MHz --vcd v.vcd -d " + driver.display);
    // Only the lines that a probe was on are kept, under an analyser's names.
    const Names pins = split(driver.pins, ' ');
    std::string renamed;
    for (const std::string& line : split(avr.read("v.vcd"), '\n')) {
      Names words = split(line, ' ');
      if (starts_with(line, "$var")) {
        const auto place = std::find(pins.begin(), pins.end(), words[4]);
        words[4] = fmt::format("probe{}", pins.end() - place);
        if (place == pins.end()) words[1] = "real";
      }
      renamed += joined(words, " ") + "\n";
    }
    avr.write("c.vcd", renamed);
    const Finished replayed = avr.run("lcdsim replay c.vcd --json - -d " + driver.display);
    INFO(replayed.err);
    REQUIRE(replayed.status == 0);
    const auto report = nlohmann::json::parse(replayed.out);
    CHECK(report["text"] == ran["text"]);
    for (std::size_t index = 0; index < pins.size(); ++index)
      CHECK_HAS(report["wiring"][pins[index]], fmt::format("probe{}", pins.size() - index));
  }
}

TEST_CASE("the wiring that was worked out is printed as options") {
  NEEDS_AVR();
  const Finished ran =
      Avr().run("lcdsim firmware $BUILD/firmware/menu.elf --board uno -d hd44780-16x2 --for 100ms");
  CHECK(ran.status == 0);
  CHECK_HAS(ran.out, "--pin RS=8 --pin E=9 --pin DB4=4 --pin DB5=5 --pin DB6=6 --pin DB7=7\n");
}

TEST_CASE("a wiring that is not certain is never picked") {
  NEEDS_AVR();
  const Avr avr;
  const auto refusal = [&](const std::string& arguments) {
    const Finished ran = avr.run("lcdsim firmware --clock 16MHz " + arguments);
    CHECK(ran.status == 2);
    return ran.err;
  };
  CHECK_HAS(refusal("$BUILD/firmware/sbn1661g_gpio.elf -d sbn1661g-122x32"),
            "several wirings fit the traffic, which differ in E1 and E2");
  CHECK_HAS(refusal("$BUILD/firmware/st7789v_spi.elf -d hd44780-16x2"), "no wiring matches");
  avr.compile("DDRB = DDRD = 0xff; for (;;) { PORTB = rand(); PORTD = rand(); }",
              "#include <stdlib.h>");
  for (const char* display : {"hd44780-16x2", "st7789v-240x320", "rw1063-8x2"})
    CHECK_HAS(refusal(fmt::format("f.elf -d {}", display)), "no wiring matches");
  Driver silent = drivers().front();
  silent.start = R"(COMMANDS("\x33\x32\x28\x0c\x01\x06\x80");)";
  build(avr, silent, 1);
  CHECK_HAS(refusal("f.elf -d hd44780-16x2"), "but does not show RS");

  avr.write("s.yaml", "display: hd44780-16x2\nfirmware: {file: f.elf, clock: 16MHz, for: 1s}\n");
  CHECK_HAS(avr.run("lcdsim run s.yaml").err,
            "the parallel bus needs RS E DB4..DB7 wired; say where");
}

TEST_CASE("a wrong wiring gets a better one suggested") {
  NEEDS_AVR();
  for (const char* wrong :
       {"--pin RS=9 --pin E=8 --pin DB4=4 --pin DB5=5 --pin DB6=6 --pin DB7=7",
        "--pin RS=8 --pin E=9 --pin DB4=7 --pin DB5=6 --pin DB6=5 --pin DB7=4",
        "--pin RS=8 --pin E=10 --pin DB4=4 --pin DB5=5 --pin DB6=6 --pin DB7=7"}) {
    INFO(wrong);
    CHECK_HAS(
        Avr()
            .run(fmt::format(
                "lcdsim firmware $BUILD/firmware/menu.elf --board uno -d hd44780-16x2 {}", wrong))
            .out,
        "the traffic makes more sense with --pin RS=8 --pin E=9 --pin DB4=4 --pin DB5=5");
  }
}

TEST_CASE("no wiring is found for a controller that does not describe its commands") {
  Display display = Setup("st7789v-240x240").display();
  Family family = *display.family;
  family.vocabulary = nullptr;
  display.family = &family;
  wiring::Trace trace{{"clock", "data", "other"}, {}};
  for (wiring::Channels count = 0; count < 800; ++count)
    trace.samples.push_back({static_cast<int>(count) * 1_us, count % 8, ~count % 8});
  CHECK(wiring::work_out(trace, Setup(display), {}).fits.empty());
}

TEST_CASE("a suite shows the wiring of a run that failed") {
  NEEDS_AVR();
  const Finished ran = Shell().run(R"(mkdir t; cp $BUILD/firmware/st7066u_gpio_hasty.elf t/f.elf
echo '{display: st7066u-16x2, firmware: {file: f.elf, board: uno, for: 200ms,
  pins: {RS: PB0, E: PB1, DB4: PD4, DB5: PD5, DB6: PD6, DB7: PD7}}}' | tee t/a.yaml >t/b.yaml
lcdsim run t)");
  CHECK(ran.status == 1);
  CHECK_HAS(ran.out, "RS=PB0 E=PB1");
}

TEST_CASE("a chip select that falls once is found, after traffic for another chip") {
  enum : wiring::Channels { clock = 1, data = 2, address = 4, select = 8 };
  wiring::Trace trace{{"clock", "data", "address", "select"}, {}};
  const auto put = [&](wiring::Channels high) {
    trace.samples.push_back({static_cast<int>(trace.samples.size()) * 1_us, high, ~high & 15});
  };
  const auto send = [&](int bits, unsigned value, wiring::Channels others) {
    while (bits-- > 0) {
      for (const wiring::Channels edge : {0, 1})
        put(others | ((value >> bits & 1) != 0 ? data : 0UL) | edge * clock);
    }
  };
  put(0);
  send(13, 0x1A57, select);
  for (const unsigned word : {0x01, 0x11, 0x3A, 0x155, 0x36, 0x100, 0x21, 0x13, 0x29, 0x2A, 0x100,
                              0x1EF, 0x2B, 0x101, 0x13F, 0x2C, 0x1F8})
    send(8, word, word > 0xFF ? address : 0UL);
  const auto fits = wiring::work_out(trace, Setup("st7789v-240x320"), {}).fits;
  REQUIRE(fits.size() == 1);
  CHECK(fits[0] == wiring::Map{{Pin::SCL, 0}, {Pin::SDA, 1}, {Pin::DC, 2}, {Pin::CS, 3}});
}

}  // namespace lcdsim::test
