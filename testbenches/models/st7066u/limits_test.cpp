// Each timing row and wait: legal at the datasheet's figure, and an error 1 ns short of it.

#include "strobe.hpp"

namespace lcdsim::test {
namespace {

constexpr Time after_reset = 50_ms;

/// A column of the datasheets, in nanoseconds.
struct Figures {
  int cycle, write_high, read_high, address_setup, address_hold, data_setup, data_hold, read_delay,
      read_hold;
};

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

void drive_after_read(Host& host, Time length) {
  Strobe::status().plan(host.driver(), after_reset);
  host.driver().plan(after_reset + length, db0_7.pins(), Level::High);
  host.driver().wait_until(after_reset + 2_us);
}

void check_column(const Setup& column, const Figures& ns) {
  std::vector<LimitCase> cases;
  const auto add = [&](const std::string& symbol, int figure, auto drive) {
    cases.push_back({"st7066u." + symbol, column, figure * 1_ns, drive});
  };
  const Strobe write = Strobe::instruction(0x38), read = Strobe::status();
  for (const Strobe& each : {write, read}) {
    add("tC", ns.cycle, apart(each, each, ns.read_high * 1_ns));
    for (const Pin line : {Pin::RS, Pin::RW}) {
      add("tAS", ns.address_setup, varying(each, &Strobe::address_setup, line));
      add("tAH", ns.address_hold, varying(each, &Strobe::address_hold, line));
    }
  }
  add("tPW", ns.write_high, varying(write, &Strobe::width));
  add("tPW", ns.read_high, varying(read, &Strobe::width));
  add("tDSW", ns.data_setup, varying(write, &Strobe::data_setup));
  add("tH", ns.data_hold, varying(write, &Strobe::data_hold));
  add("tDDR", ns.read_delay, varying(read, &Strobe::width));
  add("tH-read", ns.read_hold, drive_after_read);
  check_limits(cases);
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

TEST_CASE("ST7066U bus limits at 5 V") {
  check_column(setup("st7066u-16x2"), {1200, 140, 140, 0, 10, 40, 10, 100, 10});
}

TEST_CASE("ST7066U bus limits at 3 V") {
  check_column(setup("st7066u-16x2", {{"vdd", "3"}}), {1200, 460, 480, 0, 10, 80, 10, 320, 10});
}

TEST_CASE("HD44780U bus limits at 5 V") {
  check_column(setup("hd44780-16x2"), {500, 230, 230, 40, 10, 80, 10, 160, 5});
}

TEST_CASE("HD44780U bus limits at 3 V") {
  check_column(setup("hd44780-16x2", {{"vdd", "3"}}), {1000, 450, 450, 60, 20, 195, 10, 360, 5});
}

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
      Desk desk(setup("hd44780-16x2", {{"vdd", vdd}}));
      Strobe::instruction(0x38).send(desk.pins(), wait - early);
      CHECK(field(desk.device(), "N") == 1);
      CHECK(desk.problems() == (early == 0_ns ? Names() : Names{"st7066u.start-up-wait"}));
      CHECK(desk.verdict().passed());
    }
  }
}

}  // namespace lcdsim::test
