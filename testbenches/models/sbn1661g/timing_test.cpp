// The figures are those of the MC122032C6W sheet, section 7.

#include "support/timing_rows.hpp"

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

// clang-format off
TEST_CASE("SBN1661G 68 timing holds to the nanosecond") {
  check_timing_rows("sbn1661g-122x32", "68", {
      {"tAS1",   20_ns,   40_ns, read_then_write},
      {"tAS2",   20_ns,   40_ns, back_to_back_writes},
      {"tAH1",   10_ns,   20_ns, read_then_write},
      {"tAH2",   10_ns,   20_ns, back_to_back_writes},
      {"tCYC", 1000_ns, 2000_ns, back_to_back_writes},
      {"tCYC", 1000_ns, 2000_ns, back_to_back_reads},
      {"tEWR",  100_ns,  200_ns, back_to_back_reads},
      {"tEWW",   80_ns,  160_ns, back_to_back_writes},
      {"tDS",    80_ns,  160_ns, back_to_back_writes},
      {"tDH",    10_ns,   20_ns, back_to_back_writes},
      {"tACC",   90_ns,  180_ns, back_to_back_reads},
      {"tOH",    60_ns,  120_ns, read_then_write},
  });
}

TEST_CASE("SBN1661G 8080 timing holds to the nanosecond") {
  check_timing_rows("sbn1661g-122x32", "8080", {
      {"tAS",     20_ns,   40_ns, back_to_back_writes},
      {"tAH",     10_ns,   20_ns, back_to_back_writes},
      {"tRWPW",  200_ns,  400_ns, back_to_back_writes},
      {"tRWPW",  200_ns,  400_ns, back_to_back_reads},
      {"tCYC",  1000_ns, 2000_ns, back_to_back_writes},
      {"tCYC",  1000_ns, 2000_ns, back_to_back_reads},
      {"tDS",     80_ns,  160_ns, back_to_back_writes},
      {"tDH",     10_ns,   20_ns, back_to_back_writes},
      {"tACC",    90_ns,  180_ns, back_to_back_reads},
      {"tOH",     60_ns,  120_ns, read_then_write},
  });
}
// clang-format on

TEST_CASE("SBN1661G CL and FR timing holds to the nanosecond") {
  const auto high = [](Host& host, Time length) {
    for (int count = 0; count < 3; ++count) clock_period(host, length, 250_us);
  };
  const auto low = [](Host& host, Time length) {
    for (int count = 0; count < 3; ++count) clock_period(host, 250_us, length);
  };
  const auto late = [](Host& host, Time delay) {
    clock_period(host, 250_us, delay);
    hold(host, Pin::FR, Level::High, 250_us);
  };
  const auto early = [](Host& host, Time lead) {
    clock_period(host, 250_us, 250_us);
    hold(host, Pin::CL, Level::High, 250_us);
    hold(host, Pin::FR, Level::High, lead);
    hold(host, Pin::CL, Level::Low, 250_us);
  };
  std::vector<LimitCase> cases;
  for (const auto& [vdd, width, lead, delay] :
       {std::tuple{"5", 33_us, 2000_ns, 1600_ns}, {"3", 65_us, 3600_ns, 3600_ns}}) {
    const Setup slave = setup("sbn1661g-122x32", {{"vdd", vdd}, {"clock", "slave"}});
    for (const Setup& chip : {slave, Setup(slave).set("clock", "external")}) {
      cases.push_back({"sbn1661g.tWHCL", chip, width, high});
      cases.push_back({"sbn1661g.tWLCL", chip, width, low});
    }
    cases.push_back({"sbn1661g.tDFR", slave, delay, late, true});
    cases.push_back({"sbn1661g.tDFR-early", slave, lead, early, true});
  }
  const Setup epson = setup("sed1520-122x32", {{"clock", "external"}});
  cases.push_back({"sbn1661g.tWHCL", epson, 35_us, high});
  cases.push_back({"sbn1661g.tWLCL", epson, 35_us, low});
  check_limits(cases);
}

TEST_CASE("SBN1661G slave does not judge FR before CL runs") {
  Desk desk(setup("sbn1661g-122x32", {{"clock", "slave"}}));
  hold(desk.host(), Pin::CL, GENERATE(Level::Low, Level::High), 1_ms);
  hold(desk.host(), Pin::FR, Level::High, 1_ms);
  clock_period(desk.host(), 250_us, 250_us);
  CHECK(desk.problems() == Names{});
}

TEST_CASE("SBN1661G master flips FR once a frame, after its output delay") {
  const auto [vdd, delay] = GENERATE(table<std::string, Time>({{"5", 360_ns}, {"3", 600_ns}}));
  const auto [duty, rows] = GENERATE(table<std::uint32_t, int>({{0xA9, 32}, {0xA8, 16}}));
  Desk desk(setup("sbn1661g-122x32", {{"vdd", vdd}, {"clock", "external"}}));
  desk.commands({duty});
  for (int row = 1; row <= 2 * rows; ++row) {
    CAPTURE(vdd, rows, row);
    clock_period(desk.host(), 250_us, delay - 1_ns);
    CHECK(desk.pins().sample().has(Pin::FR) == ((row - 1) / rows == 1));
    desk.pins().wait(1_ns);
    CHECK(desk.pins().sample().has(Pin::FR) == (row / rows == 1));
    desk.pins().wait(250_us);
  }
  CHECK(desk.problems() == Names{});
}

TEST_CASE("SBN1661G on an external clock is blank until CL runs") {
  Desk desk(setup("sbn1661g-122x32", {{"clock", "external"}}));
  initialise(desk.host());
  desk.data({0x01});
  CHECK(desk.device().dots().at(0, 0) == dot_off);
  CHECK(desk.problems() == Names{"sbn1661g.no-clock"});
  clock_period(desk.host(), 250_us, 250_us);
  CHECK(desk.device().dots().at(0, 0) == dot_on);
  CHECK(desk.problems() == Names{});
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
  Desk desk("sbn1661g-122x32");
  command_at(desk.host(), 10_us, Pin::E1, 0xB8);
  command_at(desk.host(), 10500_ns, Pin::E2, 0xB9);
  command_at(desk.host(), 11_us, Pin::E1, 0xBA);
  CHECK(desk.problems() == Names{});
  command_at(desk.host(), 11500_ns, Pin::E1, 0xB8);
  CHECK(desk.problems() == Names{"sbn1661g.busy", "sbn1661g.tCYC"});
  CHECK(field(desk.device(), "page1") == 2);
  CHECK(field(desk.device(), "page2") == 1);
}

TEST_CASE("SBN1661G answers a read that starts just as the other chip's ends") {
  const auto [first, second] = GENERATE(table<Pin, Pin>({{Pin::E1, Pin::E2}, {Pin::E2, Pin::E1}}));
  Desk desk("sbn1661g-122x32");
  hold(desk.host(), Pin::RW, Level::High, 1_us);
  hold(desk.host(), first, Level::High, 1_us);
  desk.pins().set(first, Level::Low);
  hold(desk.host(), second, Level::High, 1_us);
  CHECK(db0_7.gather(desk.pins().sample()) == 0x20);
  CHECK(desk.problems() == Names{});
}

TEST_CASE("SBN1661G read data is valid from tACC until tOH") {
  const auto [vdd, access, least_hold, most_hold] = GENERATE(table<std::string, Time, Time, Time>(
      {{"5", 90_ns, 10_ns, 60_ns}, {"3", 180_ns, 20_ns, 120_ns}}));
  Desk desk(setup("sbn1661g-122x32", {{"vdd", vdd}}));
  const auto output = [&] { return desk.device().output_at(desk.pins().now())[Pin::DB5]; };
  hold(desk.host(), Pin::RW, Level::High, 1_us);
  hold(desk.host(), Pin::E1, Level::High, access - 1_ns);
  CHECK(output() != Level::High);
  desk.pins().wait(1_ns);
  CHECK(output() == Level::High);
  desk.pins().wait(1_us);
  hold(desk.host(), Pin::E1, Level::Low, least_hold - 1_ns);
  CHECK(output() == Level::High);
  desk.pins().wait(most_hold - least_hold + 1_ns);
  CHECK(output() == Level::Floating);
}

}  // namespace lcdsim::test
