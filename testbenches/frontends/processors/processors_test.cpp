// The AVR and the STM32 as SystemC modules.

#include <lcdsim/frontends/core/files/png.hpp>
#include <lcdsim/processors.hpp>

#include "frontends/firmware/stm32.hpp"
#include "models/systemc/kernel.hpp"

namespace lcdsim::test {
namespace {

using Wiring = std::vector<std::pair<Pin, std::string>>;
const Wiring shield = {{Pin::RS, "8"},  {Pin::E, "9"},   {Pin::DB4, "4"},
                       {Pin::DB5, "5"}, {Pin::DB6, "6"}, {Pin::DB7, "7"}};

std::string example(const std::string& name) { return build_folder / "firmware" / (name + ".elf"); }

/// A display on a processor's pins.
struct Attached : sc_module {
  DisplayModule lcd;
  std::deque<sc_signal_resolved> wires;

  Attached(const sc_module_name& name, Microcontroller& mcu, const Setup& setup,
           const Wiring& wiring)
      : sc_module(name), lcd("lcd", setup) {
    for (const auto& [pin, line] : wiring) {
      mcu.pin(line)(wires.emplace_back(sc_gen_unique_name("wire")));
      lcd.pin(pin)(wires.back());
    }
  }
};

/// The dots and margins of `lcdsim firmware`, with the wiring that it detects.
struct OnTheCommandLine {
  OnTheCommandLine(const std::string& file, const std::string& options) {
    const Shell shell;
    report = nlohmann::json::parse(
        shell.run(fmt::format("lcdsim firmware {} {} --json - --dots d.png", file, options)).out);
    dots = read_png(shell.path("d.png"));
    for (int pin = 0; pin < pin_count; ++pin) {
      const std::string name = to_string(static_cast<Pin>(pin));
      if (report["wiring"].value(name, "0").size() > 1)
        wiring.emplace_back(static_cast<Pin>(pin), report["wiring"][name]);
    }
  }

  void check(DisplayModule& lcd) const {
    INFO(lcd.name());
    const Verdict verdict = lcd.verdict();
    CHECK(lcd.device().dots() == dots);
    CHECK(verdict.margins.size() == report["margins"].size());
    for (const auto& margin : report["margins"]) {
      INFO(margin.dump());
      const Margin* const own = verdict.margin(margin["rule"].get<std::string>());
      REQUIRE(own != nullptr);
      // The command line sends SPI in bursts, whose 4,096 periods are each rounded to 1 ps.
      CHECK(in_ns(own->worst.measured) == Approx(margin["worst_ns"].get<double>()).margin(3.2));
    }
    for (const auto& finding : report["findings"]) {
      if (finding["severity"] != "error") continue;
      INFO(finding.dump());
      const Finding* const own = verdict.finding(finding["rule"].get<std::string>());
      REQUIRE(own != nullptr);
      REQUIRE(own->origin.size() == finding["origin"].size());
      for (std::size_t index = 0; index < own->origin.size(); ++index)
        CHECK(own->origin[index].line == finding["origin"][index]["line"]);
    }
  }

  nlohmann::json report;
  Image dots;
  Wiring wiring;
};

struct Example {
  const char *name, *settings, *display, *bus;
  const char* pins = "";  ///< that cannot be detected
};

template <class Chip>
void check_as_on_the_command_line(const std::vector<Example>& examples, Time start_up,
                                  Time duration) {
  std::deque<OnTheCommandLine> expected;
  std::deque<Chip> chips;
  std::deque<Attached> displays;
  for (const auto& [name, settings, display, bus, pins] : examples) {
    expected.emplace_back(
        example(name), fmt::format("--{} -d {} --bus {} --powered-for 1s --for {}ps {}", settings,
                                   display, bus, duration.count(), pins));
    displays.emplace_back(
        sc_gen_unique_name("display"),
        chips.emplace_back(sc_gen_unique_name("mcu"), example(name), settings),
        setup(display,
              {{"bus", bus}, {"powered-for", fmt::format("{}ps", (1_s - start_up).count())}}),
        expected.back().wiring);
  }
  reports();
  sc_start(to_sc_time(start_up + duration));
  for (std::size_t index = 0; index < examples.size(); ++index) {
    INFO(examples[index].name);
    expected[index].check(displays[index].lcd);
  }
}

/// An I2C target that stretches each clock, and only then puts its next bit on SDA.
void stretch(sc_signal_resolved& scl, sc_signal_resolved& sda, std::string bits) {
  for (;; bits.erase(0, 1)) {
    wait(scl.negedge_event());
    scl = sc_dt::SC_LOGIC_0;
    wait(30, SC_US);
    sda = sc_dt::sc_logic(bits.empty() ? 'Z' : bits[0]);
    wait(1, SC_US);
    scl = sc_dt::SC_LOGIC_Z;
  }
}
const std::string address_and_a5 = "ZZZZZZZZ0Z0Z00Z0Z";

}  // namespace

TEST_CASE("an AVR in a platform gives the picture, margins and source lines of the command line") {
  NEEDS_AVR();
  check_as_on_the_command_line<lcdsim::Avr>(
      {{"st7066u_gpio", "board=uno", "st7066u-16x2", "parallel"},
       {"st7066u_gpio_hasty", "board=uno", "st7066u-16x2", "parallel"},
       {"st7032_wire", "board=uno", "st7032-16x2", "i2c"},
       {"rw1063_spi", "board=uno", "rw1063-8x2", "spi", "--pin RS=PB1 --pin CS=PB2"},
       {"sbn1661g_gpio", "board=uno", "sbn1661g-122x32", "68", "--pin E1=PB2"}},
      65_ms, 500_ms);
}

TEST_CASE(
    "an STM32 in a platform gives the picture, margins and source lines of the command line") {
  NEEDS_ARM();
  check_as_on_the_command_line<lcdsim::Stm32>(
      {{"stm32/gpio_hasty", "board=bluepill", "st7066u-16x2", "parallel"},
       {"stm32/i2c_hasty", "board=blackpill", "st7032-16x2", "i2c"},
       {"stm32/spi_dma", "board=bluepill", "st7789v2-240x240", "spi4"},
       {"stm32/fsmc", "mcu=stm32f407vg", "st7789v-240x320", "8080-16"}},
      2_ms, 400_ms);
}

TEST_CASE(
    "a finding behind clocked logic has its source line, once the processor is said to drive it") {
  NEEDS_AVR();
  lcdsim::Avr uno("uno", example("st7066u_gpio_hasty"), "board=uno");
  St7066u lcd("lcd");
  sc_signal<std::uint32_t> port_b("port_b"), port_d("port_d");
  sc_signal<bool> rs("rs"), e("e");
  sc_signal<sc_dt::sc_uint<4>> db("db");
  uno.port('B')(port_b);
  uno.port('D')(port_d);
  lcd.rs(rs);
  lcd.e(e);
  lcd.db_high(db);
  uno.drives(lcd);
  sc_spawn([&] {
    for (;;) {
      wait(port_b.default_event() | port_d.default_event());
      wait(20, SC_NS);
      rs = (port_b.read() & 1) != 0;
      e = (port_b.read() & 2) != 0;
      db = port_d.read() >> 4;
    }
  });
  reports();
  sc_start(300, SC_MS);
  CHECK(lcd.verdict().finding("st7066u.busy")->origin.at(0).function == "pulse");
  CHECK_HAS(reports(), "st7066u_gpio.c:");
  CHECK(reports().find("uno: error") == std::string::npos);
}

TEST_CASE("an interrupt from a user's signal comes at its cycle, also out of sleep") {
  NEEDS_AVR();
  const Avr folder;
  folder.compile("DDRB = 1; EICRA = 3; EIMSK = 1; sei(); for (;;) sleep_mode();",
                 "ISR(INT0_vect, ISR_NAKED) { PINB |= 1; reti(); }");
  lcdsim::Avr avr("avr", folder.path("f.elf"), "clock=16MHz");
  sc_signal<bool> request("request"), answer("answer");
  avr.pin("PD2")(request);
  avr.pin("PB0")(answer);
  run([&] {
    wait(70, SC_MS);
    for (int pulse = 0; pulse < 5; ++pulse) {
      wait(1234567, SC_NS);
      const Time asked = kernel_time();
      request = true;
      wait(sc_time(1, SC_MS), answer.default_event());
      // ATmega328P, 7.7.1: 4 cycles to wake, 4 to respond and 3 for the jump; then SBI's 2.
      CHECK(in_ns(kernel_time() - asked) / 62.5 == Approx(13.5).margin(0.5));
      request = false;
    }
  });
}

TEST_CASE("an AVR's TWI waits for a peripheral that stretches the clock") {
  NEEDS_AVR();
  const Avr folder;
  folder.compile(
      "TWBR = 72; go(1 << TWSTA); TWDR = 0xA1; go(0); go(0); PORTD = TWDR; DDRD = 0xFF; for (;;) "
      "{}",
      "static void go(char more) { TWCR = 1 << TWINT | 1 << TWEN | more; while (!(TWCR & 1 << "
      "TWINT)) {} }");
  lcdsim::Avr avr("avr", folder.path("f.elf"), "clock=16MHz");
  sc_signal_resolved scl("scl"), sda("sda");
  sc_signal<std::uint8_t> result("result");
  avr.pin("PC5")(scl);
  avr.pin("PC4")(sda);
  avr.port('D')(result);
  sc_spawn([&] { stretch(scl, sda, address_and_a5); });
  sc_start();
  CHECK(result.read() == 0xA5);
  CHECK(avr.verdict().findings.empty());
}

TEST_CASE(
    "an STM32's I2C waits for such a peripheral too, and its USART says that it has no pins") {
  NEEDS_ARM();
  const Stm32 folder(R"(start(); R(0x40010C00) = 0xFF444444;
R(0x40005404) = 36; R(0x4000541C) = 180; R(0x40005400) = 0x101; while (!(R(0x40005414) & 1)) {}
R(0x40005410) = 0xA1; while (!(R(0x40005414) & 2)) {} (void)R(0x40005418); R(0x40005400) |= 0x200;
while (!(R(0x40005414) & 0x40)) {} R(0x4001080C) = R(0x40005410); R(0x40010800) = 0x33333333;
R(0x40010804) = 0x444444B4; R(0x40013808) = 625; R(0x4001380C) = 0x2008; R(0x40013804) = 'x';)");
  lcdsim::Stm32 pill("pill", folder.path("f.elf"), "board=bluepill");
  sc_signal_resolved scl("scl"), sda("sda"), tx("tx");
  sc_signal<std::uint8_t> result("result");
  pill.pin("PB6")(scl);
  pill.pin("PB7")(sda);
  pill.pin("PA9")(tx);
  pill.port('A')(result);
  sc_spawn([&] { stretch(scl, sda, address_and_a5); });
  reports();
  sc_start(20, SC_MS);
  CHECK(result.read() == 0xA5);
  CHECK(pill.serial() == "x");
  CHECK_HAS(reports(), "it uses a USART's TX and RX pins");
}

TEST_CASE("RESET makes the pins float at once, and starts the firmware again") {
  NEEDS_AVR();
  lcdsim::Avr uno("uno", example("st7066u_gpio"), "board=uno");
  Attached display("display", uno, "st7066u-16x2", shield);
  sc_signal<bool> reset("reset", true);
  uno.reset(reset);
  Scoreboard scoreboard;
  display.lcd.transfers.bind(scoreboard);
  reports();
  run([&] {
    wait(500, SC_MS);
    const std::size_t once = scoreboard.seen.size();
    reset = false;
    wait(1, SC_NS);
    CHECK(display.wires[1].read() == sc_dt::SC_LOGIC_Z);
    wait(300, SC_MS);
    CHECK(scoreboard.seen.size() == once);
    // Its start-up time runs from the last of several pulses.
    for (const bool level : {true, false, true, false, true}) {
      wait(100, SC_US);
      reset = level;
    }
    const Time released = kernel_time();
    wait(display.wires[1].value_changed_event());
    CHECK(in_seconds(kernel_time() - released) == Approx(0.065).margin(0.0002));
    wait(500, SC_MS);
    CHECK(scoreboard.seen.size() > 3 * once / 2);
  });
  CHECK(starts_with(display.lcd.text()[0], "Boiler"));
  CHECK(display.lcd.verdict().passed());
}

TEST_CASE("a processor takes inputs, and reports its findings and its crash") {
  NEEDS_AVR();
  const Avr folder;
  folder.compile(R"(UBRR0 = 8; UCSR0B = 1 << RXEN0 | 1 << TXEN0; while (!(UCSR0A & 1 << RXC0)) {}
UDR0 = UDR0 + (PIND & 4 ? 1 : 0); if (PINB & 1) PORTC = 1; _delay_ms(1); *(volatile char*)0x7000 = 0;)");
  lcdsim::Avr avr("avr", folder.path("f.elf"), "clock=16MHz"),
      lenient("lenient", folder.path("f.elf"), "clock=16MHz allow=not-modelled");
  sc_signal<bool> rxd("rxd", true), reset("reset", true);
  avr.reset(reset);
  for (lcdsim::Avr* each : {&avr, &lenient}) each->pin("PD0")(rxd);
  reports();
  sc_start(200, SC_MS);
  CHECK(avr.passed());
  CHECK_HAS(avr.verdict().finding("mcu.spinning")->message, "UCSR0A");
  CHECK_HAS(reports(), "it uses a USART's RXD pin");
  CHECK(lenient.verdict().finding("mcu.not-modelled") == nullptr);
  avr.set_input("PD2", "1");
  avr.send("a");
  sc_start(10, SC_MS);
  CHECK(avr.serial() == "b");
  CHECK_HAS(reports(), "as in the setting input=PB0=1");
  CHECK_HAS(reports(), "avr: error: the CPU crashed");
  CHECK_HAS(avr.crash(), "f.c:");
  for (const bool level : {false, true}) {
    reset = level;
    sc_start(100, SC_MS);
  }
  CHECK_FALSE(avr.passed());
  CHECK_THROWS_WITH(avr.set_input("PD0", "0"), ContainsSubstring("PD0 is bound"));
}

TEST_CASE("a processor refuses a wrong file, setting or pin") {
  NEEDS_AVR();
  const std::string file = example("st7066u_gpio");
  lcdsim::Avr uno("uno", file, "board=uno");
  CHECK_THROWS_WITH(uno.pin("D20"), ContainsSubstring("uno: the uno has no pin 'D20'"));
  CHECK_THROWS_WITH(uno.pin("PA0"), "uno: the atmega328p has no pin PA0");
  CHECK_THROWS_WITH(uno.port('A'), "uno: the chip has no port 'A'");
  CHECK_THROWS_WITH(uno.set_input("A0", "high"), ContainsSubstring("is not 0, 1, z or a voltage"));
  for (const auto& [settings, error] : {std::pair{"", "give the setting clock"},
                                        {"bord=uno", "board"},
                                        {"--board uno", "with no dashes"},
                                        {"board=uno allow=st7032.busy", "go in its Setup"},
                                        {"board=uno supply=50V", "outside 1 to 6 V"},
                                        {"board", "'board' is not NAME=VALUE"},
                                        {"board=uno for=1s", "unknown setting 'for'"},
                                        {"board=uno input=PZ9=1", "has no pin 'PZ9'"}})
    CHECK_THROWS_WITH(lcdsim::Avr(sc_gen_unique_name("avr"), file, settings),
                      ContainsSubstring(error));
  CHECK_THROWS_WITH(lcdsim::Avr("lost", "none.elf", ""), ContainsSubstring("lost: none.elf"));
  CHECK_THROWS_WITH(lcdsim::Stm32("pill", file, "board=bluepill"),
                    ContainsSubstring("is for an AVR, not an STM32"));
}

TEST_CASE("a processor refuses a time resolution that would move its edges") {
  NEEDS_AVR();
  reports();
  const lcdsim::Avr uno("uno", example("st7066u_gpio"), "board=uno");
  sc_set_time_resolution(10, SC_NS);
  CHECK_THROWS_WITH(sc_start(1, SC_MS),
                    ContainsSubstring("needs a time resolution of 1 ns or finer"));
}

TEST_CASE("the example platform runs one sketch on two displays") {
  NEEDS_AVR();
  const Finished ran =
      Shell().run("$BUILD/examples/systemc_two_displays $BUILD/firmware/two_displays.elf");
  CHECK(ran.status == 0);
  CHECK(ran.out == "Seconds 2       \nPresses 3       \n");
}

}  // namespace lcdsim::test
