// Each timing row and wait: legal at the datasheet's figure, and an error 1 ns short of it.

#include "strobe.hpp"

namespace lcdsim::test {
namespace {

constexpr Time after_reset = 50_ms;

/// One pulse, in which `interval` has the length under test.
auto varying(Strobe strobe, Time Strobe::*interval, PinSet moving = {}) {
  return [=](Host& host, Time length) mutable {
    strobe.*interval = length;
    strobe.moving = moving;
    strobe.send(host.driver(), after_reset);
  };
}

/// Two pulses whose falling edges, and so their rising ones, are the length under test apart.
auto apart(Strobe first, Strobe second, Time width = 1_us) {
  first.width = second.width = width;
  return [=](Host& host, Time length) {
    first.plan(host.driver(), after_reset);
    second.send(host.driver(), after_reset + length);
  };
}

void check_busy_times(const Setup& conditions, Time instruction, Time clear, Time data) {
  std::vector<LimitCase> cases;
  const auto add = [&](Time limit, const Strobe& first, const Strobe& second) {
    cases.push_back({"st7066u.busy", conditions, limit, apart(first, second)});
  };
  const Strobe next = Strobe::data('A');
  for (const std::uint8_t byte : {0x06, 0x0C, 0x14, 0x38, 0x40, 0x80}) {
    add(instruction, Strobe::instruction(byte), next);
  }
  for (const std::uint8_t byte : {0x01, 0x02, 0x03}) add(clear, Strobe::instruction(byte), next);
  add(instruction, Strobe::instruction(0x80), Strobe::read());
  add(data, next, Strobe::instruction(0x80));
  add(data, Strobe::read(), next);
  check_limits(cases);
}

}  // namespace

TEST_CASE("ST7066U limits change column at 4.5 V") {
  const auto pulse = varying(Strobe::instruction(0x38), &Strobe::width);
  check_limits({{"st7066u.tPW", setup("st7066u-16x2", {{"vdd", "4.5"}}), 140_ns, pulse},
                {"st7066u.tPW", setup("st7066u-16x2", {{"vdd", "4.49"}}), 460_ns, pulse}});
}

TEST_CASE("ST7066U busy times of the module") {
  check_busy_times(setup("st7066u-16x2"), 39_us, 1530_us, 43_us);
}

TEST_CASE("ST7066U busy times of the chip") {
  check_busy_times(setup("st7066u-16x2", {{"limits", "chip"}}), 37_us, 1520_us, 37_us);
}

TEST_CASE("HD44780U busy times") { check_busy_times(setup("hd44780-16x2"), 37_us, 1520_us, 37_us); }

TEST_CASE("ST7066U busy times double at half the oscillator frequency") {
  check_busy_times(setup("st7066u-16x2", {{"osc", "135kHz"}}), 78_us, 3060_us, 86_us);
}

TEST_CASE("ST7066U and HD44780U power-on waits") {
  const auto first_write = [](Host& host, Time length) {
    Strobe::instruction(0x38).send(host.driver(), length - host.setup().powered_for);
  };
  check_limits({
      {"st7066u.power-on", setup("st7066u-16x2"), 40_ms, first_write},
      {"st7066u.power-on", setup("st7066u-16x2", {{"osc", "slow"}}), 40_ms, first_write},
      {"st7066u.power-on", setup("st7066u-16x2", {{"powered-for", "30ms"}}), 40_ms, first_write},
      {"st7066u.power-on", setup("hd44780-16x2"), 10_ms, first_write},
  });
}

TEST_CASE("HD44780U takes a write before Hitachi's start-up wait is over, with a warning") {
  for (const auto& [vdd, wait] : {std::pair{"5", 15_ms}, {"3", 40_ms}}) {
    for (const Time early : {0_ns, 1_ns}) {
      CAPTURE(vdd, early);
      Fixture fixture(setup("hd44780-16x2", {{"vdd", vdd}}));
      Strobe::instruction(0x38).send(fixture.pins(), wait - early);
      CHECK(field(fixture.device(), "N") == 1);
      CHECK(fixture.problems() == (early == 0_ns ? Names() : Names{"st7066u.start-up-wait"}));
      CHECK(fixture.verdict().passed());
    }
  }
}

}  // namespace lcdsim::test
