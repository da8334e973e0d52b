// The figures are those of the MC122032C6W sheet, section 7.

#include "support/busy_times.hpp"

namespace lcdsim::test {
namespace {

/// Holds `pins` at `level` for a time.
void hold(Host& host, PinSet pins, Level level, Time time) {
  host.driver().set(pins, level);
  host.driver().wait(time);
}

void clock_period(Host& host, Time high, Time low) {
  hold(host, Pin::CL, Level::High, high);
  hold(host, Pin::CL, Level::Low, low);
}

/// Writes a command on the 68 bus, with `strobe` rising exactly at `at`.
void command_at(Host& host, Time at, PinSet strobe, std::uint32_t byte) {
  host.driver().wait_until(at - 100_ns);
  host.driver().set(db0_7.pins(), Levels::driving(db0_7.pins(), db0_7.spread(byte)));
  host.driver().wait(100_ns);
  hold(host, strobe, Level::High, 200_ns);
  hold(host, strobe, Level::Low, 50_ns);
}

}  // namespace

TEST_CASE("SBN1661G slave does not judge FR before CL runs") {
  Fixture fixture(setup("sbn1661g-122x32", {{"clock", "slave"}, {"allow", "no-traffic"}}));
  hold(fixture.host(), Pin::CL, GENERATE(Level::Low, Level::High), 1_ms);
  hold(fixture.host(), Pin::FR, Level::High, 1_ms);
  clock_period(fixture.host(), 250_us, 250_us);
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("SBN1661G master flips FR once a frame, after its output delay") {
  const auto [vdd, delay] = GENERATE(table<std::string, Time>({{"5", 360_ns}, {"3", 600_ns}}));
  const auto [duty, rows] = GENERATE(table<std::uint32_t, int>({{0xA9, 32}, {0xA8, 16}}));
  Fixture fixture(setup("sbn1661g-122x32", {{"vdd", vdd}, {"clock", "external"}}));
  fixture.commands({duty});
  for (int row = 1; row <= 2 * rows; ++row) {
    CAPTURE(vdd, rows, row);
    hold(fixture.host(), Pin::CL, Level::High, delay - 1_ns);
    CHECK(fixture.pins().sample().has(Pin::FR) == ((row - 1) / rows == 1));
    fixture.pins().wait(1_ns);
    CHECK(fixture.pins().sample().has(Pin::FR) == (row / rows == 1));
    clock_period(fixture.host(), 250_us, 250_us);
  }
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("SBN1661G on an external clock is blank until CL runs") {
  Fixture fixture(setup("sbn1661g-122x32", {{"clock", "external"}}));
  initialise(fixture.host());
  fixture.data({0x01});
  CHECK(fixture.device().dots().at(0, 0) == dot_off);
  CHECK(fixture.problems() == Names{"sbn1661g.no-clock"});
  clock_period(fixture.host(), 250_us, 250_us);
  CHECK(fixture.device().dots().at(0, 0) == dot_on);
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("SBN1661G and SED1520 busy and reset times hold to the nanosecond") {
  const auto after_access = [](Host& host, Time gap) {
    command_at(host, 1_ms, Pin::E2, 0xB8);
    command_at(host, 1_ms + gap, Pin::E2, 0xB9);
  };
  const auto after_reset = [](Host& host, Time gap) {
    host.driver().plan(1_ms, Pin::RESET, Level::Low);
    host.driver().plan(2_ms, Pin::RESET, Level::High);
    command_at(host, 2_ms + gap, Pin::E1, 0xB8);
  };
  check_limits({
      {"sbn1661g.busy", "sbn1661g-122x32", 1000_ns, after_access},
      {"sbn1661g.busy", setup("sbn1661g-122x32", {{"vdd", "3"}}), 2000_ns, after_access},
      {"sbn1661g.busy", "sbn1661g-122x32", 1_us, after_reset},
      {"sbn1661g.busy", "sed1520-122x32", 1000_us, after_reset},
  });
}

TEST_CASE("SBN1661G loses an access inside its own cycle, but not inside the other chip's") {
  Fixture fixture("sbn1661g-122x32");
  command_at(fixture.host(), 10_us, Pin::E1, 0xB8);
  command_at(fixture.host(), 10500_ns, Pin::E2, 0xB9);
  command_at(fixture.host(), 11_us, Pin::E1, 0xBA);
  CHECK(fixture.problems() == Names{});
  command_at(fixture.host(), 11500_ns, Pin::E1, 0xB8);
  CHECK(fixture.problems() == Names{"sbn1661g.busy", "sbn1661g.tCYC"});
  CHECK(field(fixture.device(), "page1") == 2);
  CHECK(field(fixture.device(), "page2") == 1);
}

TEST_CASE("SBN1661G answers a read that starts just as the other chip's ends") {
  const auto [first, second] = GENERATE(table<Pin, Pin>({{Pin::E1, Pin::E2}, {Pin::E2, Pin::E1}}));
  Fixture fixture("sbn1661g-122x32");
  hold(fixture.host(), Pin::RW, Level::High, 1_us);
  hold(fixture.host(), first, Level::High, 1_us);
  fixture.pins().set(first, Level::Low);
  hold(fixture.host(), second, Level::High, 1_us);
  CHECK(db0_7.gather(fixture.pins().sample()) == 0x20);
  CHECK(fixture.problems() == Names{});
}

TEST_CASE("SBN1661G read data is valid from tACC until tOH") {
  const auto [vdd, access, min_hold, max_hold] = GENERATE(table<std::string, Time, Time, Time>(
      {{"5", 90_ns, 10_ns, 60_ns}, {"3", 180_ns, 20_ns, 120_ns}}));
  Fixture fixture(setup("sbn1661g-122x32", {{"vdd", vdd}}));
  const auto output = [&] { return fixture.device().output_at(fixture.pins().now())[Pin::DB5]; };
  hold(fixture.host(), Pin::RW, Level::High, 1_us);
  hold(fixture.host(), Pin::E1, Level::High, access - 1_ns);
  CHECK(output() != Level::High);
  fixture.pins().wait(1_ns);
  CHECK(output() == Level::High);
  fixture.pins().wait(1_us);
  hold(fixture.host(), Pin::E1, Level::Low, min_hold - 1_ns);
  CHECK(output() == Level::High);
  fixture.pins().wait(max_hold - min_hold + 1_ns);
  CHECK(output() == Level::Floating);
}

}  // namespace lcdsim::test
