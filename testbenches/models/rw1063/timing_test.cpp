// The figures are those of the RW1063-0A-001 datasheet, pages 17 and 36 to 40, and of the
// MC20805A6W sheet, section 12.

#include "support/busy_times.hpp"

namespace lcdsim::test {

TEST_CASE("RW1063 busy times are the module's or the chip's, to the nanosecond") {
  const auto after_power_on = [](Host& host, Time at) {
    write_at(host, at, Register::Command, 0x38);
  };
  std::vector<LimitCase> cases;
  for (const auto& [limits, clear, other] :
       {std::tuple{"module", 1980_us, 48_us}, {"chip", 760_us, 18500_ns}}) {
    const Setup chip = setup("rw1063-8x2", {{"bus", "parallel"}, {"limits", limits}});
    cases.push_back({"rw1063.power-on", chip, 40_ms, after_power_on});
    cases.push_back({"rw1063.busy", chip, other, write_after(Register::Data, 'x')});
    for (const std::uint32_t byte : {0x01, 0x02})
      cases.push_back({"rw1063.busy", chip, clear, write_after(Register::Command, byte)});
    for (const std::uint32_t byte : {0x06, 0x0C, 0x14, 0x38, 0x40, 0x80})
      cases.push_back({"rw1063.busy", chip, other, write_after(Register::Command, byte)});
  }
  check_limits(cases);
}

TEST_CASE("RW1063 busy times follow the oscillator from 380 to 700 kHz") {
  // The module's 210 kHz is already slower than the slowest chip; its fastest is 48 us x 210 / 700.
  const auto [limits, corner, time] =
      GENERATE(table<std::string, std::string, Time>({{"chip", "slow", 26300_ns},
                                                      {"chip", "fast", 14300_ns},
                                                      {"module", "slow", 48_us},
                                                      {"module", "fast", 14400_ns}}));
  CAPTURE(limits, corner);
  const Setup chip = setup("rw1063-8x2", {{"limits", limits}, {"osc", corner}});
  CHECK(is_ready_after(chip, 0x06, time));
  CHECK_FALSE(is_ready_after(chip, 0x06, time - 100_ns));
}

TEST_CASE("RW1063 needs half a clock after its busy flag clears") {
  // Half a clock of 100 kHz is 5 us, and an instruction takes 48 us x 210 / 100.
  const auto [gap, problems] =
      GENERATE(table<Time, Names>({{5_us, {}}, {4999_ns, {"rw1063.after-poll"}}}));
  const Time cleared = 50_ms + 100'800_ns;
  Fixture fixture(setup("rw1063-8x2", {{"bus", "parallel"}, {"osc", "100kHz"}}));
  write_at(fixture.host(), 50_ms, Register::Command, 0x38);
  fixture.pins().wait_until(cleared);
  CHECK(fixture.host().read(Register::Command, 1) == Words{0x00});
  write_at(fixture.host(), cleared + gap, Register::Command, 0x0C);
  CHECK(field(fixture.device(), "D") == 1);
  CHECK(fixture.problems() == problems);
}

TEST_CASE("RW1063 blinks every 185 ms at 540 kHz") {
  Fixture fixture(setup("rw1063-8x2", {{"limits", "chip"}}));
  initialise(fixture.host());
  fixture.commands({0x0D});
  fixture.pins().wait_until(184_ms);
  CHECK(art(fixture.device().dots(), {0, 0, 5, 8}) == Names(8, "....."));
  fixture.pins().wait_until(186_ms);
  CHECK(art(fixture.device().dots(), {0, 0, 5, 8}) == Names(8, "#####"));
}

}  // namespace lcdsim::test
