// Reset, sleep, and the waits that follow them.

#include "tft.hpp"

namespace lcdsim::test::tft {

TEST_CASE("ST7789V 120 ms waits pass at the limit and warn 1 ns beyond") {
  constexpr std::uint32_t by_pin = 0x100;
  const struct {
    bool awake;
    std::uint32_t first, second;
  } pairs[] = {{false, by_pin, 0x11}, {true, by_pin, 0x29}, {false, 0x01, 0x11},
               {true, 0x01, 0x11},    {false, 0x11, 0x10},  {false, 0x11, 0x01}};
  for (const Setup& chosen : {on_bus("8080-8"), on_bus("8080-8", {{"limits", "chip"}}),
                              setup("st7789v2-240x320", {{"bus", "8080-8"}})}) {
    for (const auto& pair : pairs) {
      for (const Time wait : {120_ms, 120_ms - 1_ns}) {
        CAPTURE(pair.awake, pair.first, pair.second, wait);
        Fixture fixture(chosen);
        if (pair.awake) fixture.commands({0x11});
        if (pair.first == by_pin) {
          fixture.pins().plan(200_ms - 10_us, Pin::RESET, Level::Low);
          fixture.pins().plan(200_ms, Pin::RESET, Level::High);
        } else {
          strobe_at(fixture.pins(), 200_ms, Register::Command, pair.first);
        }
        strobe_at(fixture.pins(), 200_ms + wait, Register::Command, pair.second);
        CHECK(fixture.problems() == (wait == 120_ms ? Names{} : Names{"st7789v.sleep-wait"}));
        CHECK(fixture.verdict().passed());
      }
    }
  }
}

TEST_CASE("ST7789V asks for no wait that its datasheet does not") {
  Fixture fixture(on_bus("8080-8"));
  // At once after power-on; after a second SLPOUT, which does nothing; SLPOUT 5 ms after SLPIN.
  for (const auto& [at, opcode] :
       {std::pair{1_us, 0x11}, {6_ms, 0x11}, {6001_us, 0x29}, {200_ms, 0x10}, {205_ms, 0x11}}) {
    strobe_at(fixture.pins(), at, Register::Command, opcode);
  }
  CHECK(fixture.problems() == Names{});
  CHECK(field(fixture.device(), "SLPOUT") == 1);
}

TEST_CASE("ST7789V executes an early command, but loses one during reset") {
  Fixture early(on_bus("8080-8")), held(on_bus("8080-8"));
  strobe_at(early.pins(), 1_ms, Register::Command, 0x11);
  strobe_at(early.pins(), 2_ms, Register::Command, 0x29);
  CHECK(early.problems() == Names{"st7789v.busy"});
  CHECK(field(early.device(), "DISPON") == 1);

  held.pins().plan(1_ms, Pin::RESET, Level::Low);
  strobe_at(held.pins(), 2_ms, Register::Command, 0x29);
  CHECK(held.problems() == Names{"st7789v.tRT"});
  CHECK(field(held.device(), "DISPON") == 0);
}

TEST_CASE("ST7789V rejects spikes on RESET") {
  const struct {
    std::vector<Time> edges;  ///< the first falls
    bool resets;
    Names problems;
  } pulses[] = {
      {{0_us, 4999_ns}, false, {"st7789v.reset-spike"}},
      {{0_us, 5_us}, true, {"st7789v.tRW"}},
      {{0_us, 10_us}, true, {}},
      // A high spike does not cut a valid pulse into two short ones.
      {{0_us, 6_us, 7_us, 13_us}, true, {}},
  };
  for (const auto& pulse : pulses) {
    CAPTURE(pulse.edges);
    Fixture fixture(on_bus("spi4"));
    fixture.commands({0x29});
    for (std::size_t index = 0; index < pulse.edges.size(); ++index) {
      fixture.pins().plan(6_ms + pulse.edges[index], Pin::RESET,
                          index % 2 == 0 ? Level::Low : Level::High);
    }
    fixture.pins().wait(10_ms);
    CHECK(field(fixture.device(), "DISPON") == (pulse.resets ? 0 : 1));
    CHECK(fixture.problems() == pulse.problems);
  }
}

TEST_CASE("ST7789V resets keep RAM, and a software reset keeps MADCTL and COLMOD") {
  for (const bool by_pin : {true, false}) {
    CAPTURE(by_pin);
    Fixture fixture(on_bus("spi4"));
    Host& host = fixture.host();
    switch_on(host);
    fill(host, {3, 4, 1, 1}, green);
    host.command(0x36, {0x20});
    host.command(0x3A, {0x55});
    host.command(0x35, {0x01});
    host.command(0x26, {0x04});
    fixture.commands({0x39, 0x12});
    by_pin ? host.pulse_reset(10_us) : host.command(0x01);

    CHECK(ask(host, 0x09, 4) == (by_pin ? Words{0, 0x61, 0, 0} : Words{0x10, 0x51, 0, 0}));
    CHECK(field(fixture.device(), "XS") == 0);
    CHECK(field(fixture.device(), "XE") == (by_pin ? 239 : 319));
    CHECK(field(fixture.device(), "YE") == (by_pin ? 319 : 239));
    CHECK(ram(fixture, 3, 4) == Words{levels(0, 63, 0)});
    CHECK((fixture.device().picture(Moment::Scanned).dots == Image(240, 320, black)));
    CHECK(fixture.problems() == Names{});
  }
}

TEST_CASE("ST7789V reset drops the bits of an unfinished serial word") {
  Fixture fixture(on_bus("spi3"));
  SpiMaster& spi = fixture.host().spi();
  spi.select();
  spi.write_bits(0b101, 3);
  fixture.host().pulse_reset(10_us);
  fixture.pins().wait(5_ms);
  spi.write(Register::Command, Words{0x29});
  spi.deselect();
  CHECK(field(fixture.device(), "DISPON") == 1);
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("ST7789V shows RAM only while awake and on, two frames after waking") {
  Fixture fixture(on_bus("8080-8"));
  const auto dot_at = [&](Time at) {
    fixture.pins().wait_until(at);
    return fixture.device().picture(Moment::Scanned).dots.at(0, 0);
  };
  fill(fixture.host(), {0, 0, 1, 1}, red);
  fixture.commands({0x21, 0x29});
  CHECK(dot_at(99_ms) == black);
  CHECK(fixture.problems() == Names{"st7789v.blank"});

  strobe_at(fixture.pins(), 100_ms, Register::Command, 0x11);
  CHECK(dot_at(100_ms + 2 * 16856_us) == black);
  CHECK(dot_at(101_ms + 2 * 16856_us) == red);
  for (const auto& [opcode, shown] :
       {std::pair{0x28U, black}, {0x29U, red}, {0x10U, black}, {0x11U, red}}) {
    fixture.commands({opcode});
    CHECK(dot_at(fixture.pins().now() + 120_ms) == shown);
  }
  CHECK(fixture.problems() == Names{});
}

}  // namespace lcdsim::test::tft
