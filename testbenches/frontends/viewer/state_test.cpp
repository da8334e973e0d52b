#include <lcdsim/frontends/viewer/state.hpp>

#include "support/recorded.hpp"

namespace lcdsim::test {
namespace {

constexpr const char* hasty_driver =
    "display: st7066u-16x2\nsteps: [init, text: AB, wait: 1s, command: 0x01, pace: 1ms, text: CD, "
    "wait: 1s]";

struct Viewed : Recorded {
  using Recorded::Recorded;
  viewer::State state{session, history};
  std::string row() const { return std::string(trimmed(state.device().text()[0])); }
};

}  // namespace

TEST_CASE("the viewer plays in real time, slower and faster, and pauses") {
  Viewed run(hasty_driver);
  run.state.tick(100_ms);
  CHECK(run.state.position() == 100_ms);
  CHECK(run.row() == "AB");
  run.state.change_speed(-2);
  run.state.tick(100_ms);
  CHECK(run.state.status() == "101.000 ms, playing at 0.01x");
  run.state.toggle_play();
  CHECK_FALSE(run.state.tick(100_ms));
  CHECK(run.state.position() == 101_ms);
}

TEST_CASE("the viewer steps by transfers and frames, both ways") {
  Viewed run(hasty_driver);
  run.state.seek(500_ms);
  run.state.step_transfer(-1);
  CHECK(run.row() == "AB");
  run.state.step_transfer(-1);
  CHECK(run.row() == "A");
  run.state.step_transfer(1);
  CHECK(run.row() == "AB");
  run.state.seek(0_ms);
  run.state.step_frame(1);
  // 3200 clocks at 270 kHz.
  CHECK(in_seconds(run.state.position()) == Approx(3200 / 270e3));
}

TEST_CASE("the viewer runs to a finding, and shows its waveform") {
  Viewed run(hasty_driver);
  run.state.step_finding(1);
  REQUIRE(run.state.selected() == 0U);
  CHECK(run.state.findings()[0].rule == "st7066u.busy");
  CHECK(run.state.position() == run.state.findings()[0].at);
  CHECK(run.state.waveform().required->label == "at least 1.53 ms");
  CHECK(field(run.state.device(), "BF") == 1);
  run.state.step_finding(1);
  CHECK(run.state.selected() == 0U);
}

TEST_CASE("a dot tells its address, value and when it was written") {
  Viewed run(hasty_driver);
  run.state.seek(500_ms);
  const Time written = run.history.traffic()[run.state.transfers_done() - 1].at;
  CHECK(run.state.describe_dot(7, 3) ==
        "dot 7, 3\nDDRAM 01h = 42h\nwritten at " + timestamp(written));
  CHECK(run.state.latest_write()->address == 1);
  CHECK(run.state.memories()[0].counter == 2U);
}

TEST_CASE("the viewer has nothing to draw once the glass has settled, unless the cursor blinks") {
  const auto redraws = [](const char* last_step) {
    Viewed run(fmt::format("display: st7066u-16x2\nsteps: [init, {}]", last_step));
    run.state.tick(10_s);
    int count = 0;
    for (int tick = 0; tick < 30; ++tick) count += run.state.tick(100_ms) && tick > 0 ? 1 : 0;
    return count;
  };
  CHECK(redraws("text: A") == 0);
  CHECK(redraws("command: 0x0d") > 10);
}

TEST_CASE("the console runs steps on the display, and reports what goes wrong") {
  Viewed run("display: st7066u-16x2\npowered-for: 1s\nsteps: []");
  for (const char* line : {"command 0x38 0x0f", "text It's: on", "comand 1"})
    run.state.run_console_line(line);
  run.state.tick(1_s);
  CHECK(run.row() == "It's: on");
  CHECK(field(run.state.device(), "B") == 1);
  CHECK_HAS(run.state.console_lines().back().text, "did you mean 'command'?");
  run.state.run_console_line("command 0");
  CHECK(run.state.findings().at(0).rule == "st7066u.undefined-instruction");
}

}  // namespace lcdsim::test
