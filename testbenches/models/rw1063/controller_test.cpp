#include "support/rigs.hpp"

namespace lcdsim::test {

TEST_CASE("RW1063 carries out each instruction on each bus") {
  // Each follows "abc" at 00h, and is followed by an 'X'.
  const auto [bytes, rows] = GENERATE(table<Words, Names>({
      {{0x01}, {"X       ", "        "}},
      {{0x18, 0x02}, {"Xbc     ", "        "}},
      {{0x07}, {"bcX     ", "        "}},
      {{0x08}, {"        ", "        "}},
      {{0x10}, {"abX     ", "        "}},
      {{0x14}, {"abc X   ", "        "}},
      {{0x18}, {"bcX     ", "        "}},
      {{0x1C}, {" abcX   ", "        "}},
      {{0x30, 0x87}, {"abc    X", "        "}},
      {{0x40}, {"abc     ", "        "}},
      {{0xC7}, {"abc     ", "       X"}},
      {{0xA7, 0x14}, {"abc     ", "X       "}},
  }));
  const std::string bus = GENERATE("spi", "i2c", "parallel");
  CAPTURE(bytes, bus);
  Fixture fixture(setup("rw1063-8x2", {{"bus", bus}}));
  initialise(fixture.host());
  fixture.text("abc");
  fixture.commands(bytes);
  fixture.text("X");
  CHECK(fixture.device().text() == rows);
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("RW1063 shows a glyph and the cursor on each bus at both interfaces") {
  std::vector<scenario::Scenario> scenarios;
  for (const auto& [bus, width] :
       {std::pair{"spi", 8}, {"i2c", 8}, {"parallel", 8}, {"parallel", 4}}) {
    scenarios.push_back(scenario::parse(
        bus, fmt::format("display: rw1063-8x2\nbus: {}\nsteps: [init: {}, command: 0x48, "
                         "data: [0, 0, 0, 0, 0, 0x10, 0x0b, 0], command: [0x0e, 0x80], data: 9]",
                         bus, width)));
  }
  for (const Outcome& outcome : at_both_interfaces(scenarios)) {
    INFO(outcome.name);
    CHECK(art(outcome.device->dots(), {0, 5, 10, 3}) ==
          Names{"#.........", ".#.##.....", ".....#####"});
    CHECK(outcome.verdict.findings.empty());
  }
}

TEST_CASE("RW1063 can be polled and read on its parallel bus") {
  Fixture fixture(setup("rw1063-8x2", {{"bus", "parallel"}, {"osc", "slow"}}));
  initialise(fixture.host(), GENERATE(false, true));
  fixture.host().set_pace({Pace::Kind::Poll});
  fixture.text("Hi");
  fixture.commands({0x80});
  CHECK(fixture.host().read(Register::Data, 2) == Words{'H', 'i'});
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("RW1063 keeps whole bytes on a serial bus when DL is cleared") {
  Fixture fixture(setup("rw1063-8x2", {{"bus", GENERATE("spi", "i2c")}}));
  fixture.pins().wait(40_ms);
  fixture.commands({0x28, 0x0C});
  fixture.text("ok");
  CHECK(fixture.device().text()[0] == "ok      ");
  CHECK(fixture.problems() == Names{"rw1063.serial-width"});
}

TEST_CASE("RW1063 takes SPI mode 0 with a note") {
  const SpiMode mode = GENERATE(SpiMode::Mode3, SpiMode::Mode0);
  Fixture fixture("rw1063-8x2");
  fixture.host().spi().use(mode);
  initialise(fixture.host());
  fixture.text("ok");
  CHECK(fixture.device().text()[0] == "ok      ");
  CHECK(fixture.problems() == Names{});
  CHECK((fixture.verdict().finding("rw1063.spi-mode") != nullptr) == (mode == SpiMode::Mode0));
}

TEST_CASE("RW1063 takes SPI bytes with CS held low, and drops a partial one") {
  Fixture fixture("rw1063-8x2");
  initialise(fixture.host());
  SpiMaster& bus = fixture.host().spi();
  bus.select();
  for (const auto& [target, byte] : {std::pair{Register::Command, 0x82U}, {Register::Data, 'a'}}) {
    fixture.pins().wait(100_us);
    bus.write(target, Words{byte});
  }
  bus.write_bits(0b0110001, 7);
  bus.deselect();
  fixture.text("c");
  CHECK(fixture.device().text()[0] == "  ac    ");
  CHECK(fixture.problems() == Names{"rw1063.partial-word"});
}

TEST_CASE("RW1063 answers only the I2C address of its straps") {
  const int strapped = GENERATE(range(0x3C, 0x40));
  Fixture fixture(setup("rw1063-8x2", {{"bus", "i2c"}, {"address", std::to_string(strapped)}}));
  for (std::uint8_t address = 0x3B; address <= 0x40; ++address) {
    CHECK(fixture.host().i2c().start(address, false) == (address == strapped));
    fixture.host().i2c().stop();
  }
  CHECK_THROWS_AS(make_device(setup("rw1063-8x2", {{"address", "0x27"}})), InputError);
}

TEST_CASE("RW1063 rows of a 20x4 start at 00h, 40h, 14h and 54h") {
  CHECK_HAS(
      passes("display: rw1063-20x4\nsteps: [init, text: a, command: 0xc0, text: b, command: 0x94, "
             "text: c, command: 0xd4, text: d]\nexpect: {text: [a, b, c, d], findings: []}"),
      "PASS");
}

}  // namespace lcdsim::test
