// The busy flag, and everything else that follows the oscillator.

#include "strobe.hpp"

namespace lcdsim::test {
namespace {

/// The status as of an E pulse that rises at `rise`.
std::uint32_t status_at(Fixture& fixture, Time rise) {
  Strobe::status().plan(fixture.pins(), rise + 1_us);
  fixture.pins().wait_until(rise + 900_ns);
  const std::uint32_t status = db0_7.gather(fixture.pins().sample());
  fixture.pins().wait(2_us);
  return status;
}

Figure slowest_oscillator(Fixture& fixture) {
  const auto figures = fixture.verdict().figures;
  REQUIRE(figures.size() == 1);
  REQUIRE(figures[0].key == "slowest_oscillator_hz");
  return figures[0];
}

}  // namespace

TEST_CASE("ST7066U shows BF until the instruction or the reset ends") {
  for (const auto& [early, flag] : {std::pair{1_ns, 0x80U}, {0_ns, 0x00U}}) {
    Fixture fixture("st7066u-16x2");
    CHECK(status_at(fixture, 40_ms - early) == flag);
    Strobe::instruction(0x01).send(fixture.pins(), 50_ms);
    CHECK(status_at(fixture, 50_ms + 1530_us - early) == flag);
    CHECK(fixture.problems().empty());
  }
}

TEST_CASE("ST7066U loses a write while busy, and is no longer busy for it") {
  Fixture fixture("st7066u-16x2");
  Strobe::instruction(0x01).send(fixture.pins(), 50_ms);
  Strobe::data('A').send(fixture.pins(), 50_ms + 1500_us);
  Strobe::instruction(0x0C).send(fixture.pins(), 50_ms + 1520_us);
  Strobe::data('B').send(fixture.pins(), 50_ms + 1530_us);
  CHECK(cell(fixture.device(), "DDRAM", 0) == 'B');
  CHECK(field(fixture.device(), "D") == 0);
  REQUIRE(fixture.problems() == Names{"st7066u.busy"});
  const Finding finding = fixture.verdict().findings[0];
  CHECK(finding.count == 2);
  CHECK_HAS(finding.message, "data 41h 'A' came 1.5 ms after Clear Display, which takes 1.53 ms");
  CHECK_HAS(finding.fix, "2.18 ms");  // 1.53 ms x 270 / 190, rounded up
}

TEST_CASE("HD44780U steps its address counter tADD after BF clears") {
  // One and a half clocks at 270 kHz are 5.56 us.
  for (const auto& [after, status] :
       {std::pair{36_us, 0x80U}, {37_us, 0x00U}, {42'550_ns, 0x00U}, {42'560_ns, 0x01U}}) {
    CAPTURE(after);
    Fixture fixture("hd44780-16x2");
    Strobe::data('A').send(fixture.pins(), 50_ms);
    CHECK(status_at(fixture, 50_ms + after) == status);
  }
  Fixture sitronix("st7066u-16x2");
  Strobe::data('A').send(sitronix.pins(), 50_ms);
  CHECK(status_at(sitronix, 50_ms + 43_us) == 0x01);
}

TEST_CASE("HD44780U execution times at the oscillator's corners") {
  const std::tuple<const char*, double, double> corners[] = {
      {"slow", 2158, 52.6}, {"typ", 1520, 37}, {"fast", 1171, 28.6}};
  for (const auto& [corner, clear_us, other_us] : corners) {
    CAPTURE(corner);
    Fixture fixture(setup("hd44780-16x2", {{"osc", corner}}));
    const auto takes = [&](std::uint8_t byte, Time at) {
      Strobe::instruction(byte).send(fixture.pins(), at);
      return in_ns(fixture.device().busy_until() - at) / 1000;
    };
    CHECK(takes(0x01, 50_ms) == Approx(clear_us).epsilon(0.002));
    CHECK(takes(0x06, 60_ms) == Approx(other_us).epsilon(0.002));
  }
}

TEST_CASE("ST7066U blinks for 102400 clocks in each phase") {
  for (const auto& [oscillator, phase] :
       {std::pair{"250kHz", 409'600_us}, {"270kHz", 379'259_us}}) {
    Fixture fixture(setup("st7066u-16x2", {{"osc", oscillator}}));
    initialise(fixture.host());
    fixture.commands({0x0D});
    for (int count = 1; count <= 4; ++count) {
      for (const auto& [offset, phases] : {std::pair{-10_us, count - 1}, {10_us, count}}) {
        CAPTURE(oscillator, count, offset);
        fixture.pins().wait_until(count * phase + offset);
        const std::string row = phases % 2 == 1 ? "#####." : "......";
        CHECK(art(fixture.device().dots(), {0, 0, 6, 8}) == Names(8, row));
      }
    }
  }
}

TEST_CASE("ST7066U names the slowest oscillator that fixed waits survive") {
  const auto drive = [](Fixture& fixture) {
    Strobe::instruction(0x01).send(fixture.pins(), 50_ms);
    Strobe::data('A').send(fixture.pins(), 52_ms);
    Strobe::data('B').send(fixture.pins(), 52_ms + 50_us);
  };
  // Clear needs 270 kHz x 1.53 / 2, and the data write more: 270 kHz x 43 / 50.
  for (const char* oscillator : {"typ", "fast", "232.2kHz"}) {
    Fixture fixture(setup("st7066u-16x2", {{"osc", oscillator}}));
    drive(fixture);
    CHECK(fixture.problems().empty());
    CHECK(slowest_oscillator(fixture).value == 232'200);
    CHECK_HAS(slowest_oscillator(fixture).sentence,
              "232.2 kHz and up (the slowest part is 190 kHz");
  }
  Fixture slower(setup("st7066u-16x2", {{"osc", "232.1kHz"}}));
  drive(slower);
  CHECK(slower.problems() == Names{"st7066u.busy"});
}

TEST_CASE("ST7066U driver that polls survives any oscillator") {
  for (const char* oscillator : {"20kHz", "slow", "fast"}) {
    CAPTURE(oscillator);
    Fixture fixture(setup("st7066u-16x2", {{"osc", oscillator}}));
    fixture.host().set_pace({Pace::Kind::Poll});
    fixture.commands({0x38, 0x0C, 0x01});
    fixture.text("Polled");
    CHECK(fixture.device().text()[0] == "Polled          ");
    CHECK(fixture.problems().empty());
    CHECK_HAS(slowest_oscillator(fixture).sentence, "works with any oscillator");
  }
}

}  // namespace lcdsim::test
