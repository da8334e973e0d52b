#include "support/rigs.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {
namespace {

Setup backpack(Settings settings = {}, std::string_view display = "hd44780-8x2") {
  settings.emplace_back("bus", "pcf8574");
  return setup(display, settings);
}

bool put(Fixture& fixture, const Words& bytes, std::uint8_t address = 0x27) {
  I2cMaster& bus = fixture.host().i2c();
  bool acknowledged = bus.start(address, false);
  for (const std::uint32_t byte : bytes) {
    acknowledged = bus.write(static_cast<std::uint8_t>(byte)) && acknowledged;
  }
  bus.stop();
  return acknowledged;
}

std::uint32_t get(Fixture& fixture) {
  I2cMaster& bus = fixture.host().i2c();
  bus.start(0x27, true);
  const std::uint8_t byte = bus.read(false);
  bus.stop();
  return byte;
}

}  // namespace

TEST_CASE("PCF8574 backpack writes, polls and reads at both interfaces") {
  const auto script = [](Session& session) {
    Host& host = session.host();
    initialise(host);
    host.set_pace({Pace::Kind::Poll});
    host.command(0x01, {'I', '2', 'C'});
    host.command(0x81);
    CHECK(host.read(Register::Data, 2) == Words{'2', 'C'});
  };
  for (const Outcome& outcome : at_both_interfaces(
           {{"Hitachi", backpack(), script}, {"Sitronix", backpack({}, "st7066u-8x2"), script}})) {
    CHECK(outcome.device->text()[0] == "I2C     ");
    CHECK(outcome.verdict.findings.empty());
  }
}

TEST_CASE("PCF8574 answers at its own address only") {
  for (const auto& [option, own] : {std::pair{"", 0x27}, {"0x20", 0x20}, {"3Fh", 0x3F}}) {
    Fixture fixture(backpack({{"address", option}, {"allow", "no-traffic"}}));
    for (std::uint8_t address = 0x08; address < 0x78; ++address) {
      CHECK(put(fixture, {address * 2U & 0xF0}, address) == (address == own));
    }
    CHECK(field(fixture.device(), "P") == (own * 2U & 0xF0));
    CHECK(fixture.problems().empty());
  }
  Fixture fixture(backpack());
  put(fixture, {0x08}, 0x3F);
  CHECK(fixture.problems() == Names{"pcf8574.not-addressed", "st7066u.no-traffic"});
}

TEST_CASE("PCF8574 options that no backpack has are refused") {
  for (const char* address : {"0x1f", "0x28", "0x37", "0x40", "0x4e", "here"}) {
    CHECK_THROWS_AS(backpack({{"address", address}}), InputError);
  }
  for (const char* wiring : {"RS,RW,E", "RS,RS,E,BL,DB4,DB5,DB6,DB7", "RS,RW,-,BL,DB4,DB5,DB6,DB7",
                             "RS,/BL,E,BL,DB4,DB5,DB6,DB7", "RS,RW,E,BL,DB0,DB5,DB6,DB7"}) {
    CAPTURE(wiring);
    CHECK_THROWS_AS(backpack({{"wiring", wiring}}), InputError);
  }
}

TEST_CASE("PCF8574 outputs reach the pins that the wiring names") {
  // The port's bytes for the character 'K', 4Bh, with the backlight on; then a dark one.
  const std::tuple<const char*, Words, std::uint32_t> boards[] = {
      {"", {0x49, 0x4D, 0x49, 0xB9, 0xBD, 0xB9}, 0x00},
      {"DB4, DB5, DB6, DB7, E, RW, RS, /BL", {0x44, 0x54, 0x44, 0x4B, 0x5B, 0x4B}, 0x80},
      {"-,rs,e,db7,db6,db5,db4,bl", {0x92, 0x96, 0x92, 0xEA, 0xEE, 0xEA}, 0x00}};
  for (const auto& [wiring, letter, dark] : boards) {
    INFO(wiring);
    Fixture fixture(backpack({{"wiring", wiring}}));
    put(fixture, {dark});  // as drivers do at once, which ends the E that is high from power-on
    CHECK_FALSE(fixture.device().picture(Moment::Settled).backlight);
    initialise(fixture.host());
    put(fixture, letter);
    CHECK(fixture.device().text()[0] == "K       ");
    CHECK(fixture.device().picture(Moment::Settled).backlight);
    CHECK(fixture.problems() == Names());
  }
}

TEST_CASE("PCF8574 reads its own latch, and the display through the ones in it") {
  Fixture fixture(backpack());
  CHECK(get(fixture) == 0xF7);  // the backlight's transistor holds P3 low
  CHECK(fixture.device().picture(Moment::Settled).backlight);
  initialise(fixture.host());
  fixture.commands({0x80 | 0x5A});
  put(fixture, {0xFA});
  CHECK(get(fixture) == 0xF2);
  put(fixture, {0xFE});
  CHECK(get(fixture) == 0x56);
  put(fixture, {0xFA, 0xFE});
  CHECK(get(fixture) == 0xA6);
  put(fixture, {0xFA});
  CHECK(fixture.problems().empty());
}

TEST_CASE("PCF8574 leaves the controller's rules in force") {
  const std::tuple<const char*, Words, Names> drivers[] = {
      // RS rises with E, which only the ST7066U's setup time of 0 allows.
      {"hd44780-8x2", {0x4D, 0x49, 0x1D, 0x19}, {"st7066u.tAS"}},
      {"st7066u-8x2", {0x4D, 0x49, 0x1D, 0x19}, {}},
      // The next nibble comes as E falls.
      {"st7066u-8x2", {0x4D, 0x19, 0x1D, 0x19}, {"st7066u.tH"}},
      // A character straight after Clear.
      {"st7066u-8x2", {0x0C, 0x08, 0x1C, 0x18, 0x4D, 0x49, 0x1D, 0x19}, {"st7066u.busy"}},
      // A poll after Clear with the data outputs low, which short BF.
      {"st7066u-8x2", {0x0C, 0x08, 0x1C, 0x18, 0x0A, 0x0E}, {"st7066u.contention"}}};
  for (const auto& [display, bytes, rules] : drivers) {
    Fixture fixture(backpack({}, display));
    initialise(fixture.host());
    put(fixture, bytes);
    fixture.pins().wait(1_ms);
    put(fixture, {});
    CHECK(fixture.problems() == rules);
  }
  Fixture early(backpack());
  early.host().nibble(3);
  CHECK(early.problems() == Names{"st7066u.power-on"});
}

TEST_CASE("a backpack at 400 kHz breaks its limits, but still acknowledges and passes bytes on") {
  Fixture fixture(setup("hd44780-16x2", {{"bus", "pcf8574"}}));
  fixture.host().set_timing("fSCL", 2500_ns);
  initialise(fixture.host());
  fixture.text("Hi");
  CHECK(fixture.host().i2c().start(0x27, false));
  CHECK(fixture.device().text()[0] == "Hi              ");
  CHECK_HAS(joined(fixture.problems()), "pcf8574.fSCL");
}

TEST_CASE("a backpack and its display are switched off and on as one") {
  const Shell shell;
  shell.write("s.yaml",
              "{display: hd44780-16x2, bus: pcf8574, steps: [init, power-cycle: 10ms, init]}");
  CHECK(shell.run("lcdsim run s.yaml --log - | grep -o 'power o[nf]*'").out ==
        "power off\npower on\n");
}

}  // namespace lcdsim::test
