#include <lcdsim/frontends/outputs/viewer/file_watch.hpp>
#include <lcdsim/frontends/outputs/viewer/inspector.hpp>
#include <lcdsim/frontends/outputs/viewer/state.hpp>

#include "support/recorded.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {
namespace {

constexpr const char* hasty_driver =
    "display: st7066u-16x2\nsteps: [init, text: AB, wait: 1s, command: 0x01, pace: 1ms, text: CD, "
    "wait: 1s]";

struct Viewed : Recorded {
  using Recorded::Recorded;
  viewer::State state{session, history};
  bool tick(Time wall) {
    state.advance(wall);
    return state.refresh();
  }
  std::string row() const { return std::string(trimmed(state.device().text()[0])); }
};

/// A live run whose source the test moves by hand.
struct Live : Viewed, Pacer {
  explicit Live(const std::string& yaml) : Viewed(yaml) {
    session.pace_by(this);
    state.catch_up();
  }
  void keep_pace() override {}
  void simulate(Time time) {
    session.host().driver().wait(time);
    session.peek();
  }
};

}  // namespace

TEST_CASE("the viewer plays in real time, slower and faster, and pauses") {
  Viewed run(hasty_driver);
  run.tick(100_ms);
  CHECK(run.state.position() == 100_ms);
  CHECK(run.row() == "AB");
  run.state.change_speed(-2);
  run.tick(100_ms);
  CHECK(run.state.status() == "101.000 ms, playing at 0.01x");
  run.state.toggle_play();
  CHECK_FALSE(run.tick(100_ms));
  CHECK(run.state.position() == 101_ms);
}

TEST_CASE("the viewer steps by commands and frames, both ways") {
  Viewed run(hasty_driver);
  run.state.seek(500_ms);
  run.state.step_command(-1);
  CHECK(run.row() == "AB");
  run.state.step_command(-1);
  CHECK(run.row() == "A");
  run.state.step_command(1);
  CHECK(run.row() == "AB");
  run.state.seek(0_ms);
  run.state.step_frame(1);
  // 3200 clocks at 270 kHz.
  CHECK(in_seconds(run.state.position()) == Approx(3200 / 270e3));
}

TEST_CASE("the viewer runs to a finding, and shows its waveform") {
  Viewed run(hasty_driver);
  run.state.step_finding(1);
  REQUIRE(run.state.selection());
  CHECK(run.state.findings().breaches()[0].rule == "st7066u.busy");
  CHECK(run.state.position() == run.state.findings().breaches()[0].at);
  CHECK(run.state.selection()->waveform.required->label == "at least 1.53 ms");
  CHECK(field(run.state.device(), "BF") == 1);
  run.state.step_finding(1);
  CHECK(run.state.position() == run.state.findings().breaches()[0].at);
}

TEST_CASE("a dot tells its address, value and when it was written") {
  Viewed run(hasty_driver);
  run.state.seek(500_ms);
  const Time written = run.state.traffic().rows()[run.state.traffic().rows_by(500_ms) - 1].ended;
  CHECK(run.state.describe_dot(7, 3) ==
        "dot 7, 3\nDDRAM 01h = 42h\nwritten at " + timestamp(written));
  CHECK(viewer::latest_write(run.state.memories())->address == 1);
  CHECK(run.state.memories()[0].counter == 2U);
}

TEST_CASE("an address that does not exist is never the latest write") {
  Memory memory{"DDRAM", 8, 2, {Cell{'A', 1_ms}, Cell{'B', 2_ms}}, {}};
  CHECK(viewer::latest_write({memory})->address == 1);
  std::vector memories{memory};
  memories[0].cells[1].reset();
  CHECK(viewer::latest_write(memories)->address == 0);
}

TEST_CASE("the viewer has nothing to draw once the glass has settled, unless the cursor blinks") {
  const auto redraws = [](const char* last_step) {
    Viewed run(fmt::format("display: st7066u-16x2\nsteps: [init, {}]", last_step));
    run.tick(10_s);
    int count = 0;
    for (int tick = 0; tick < 30; ++tick) count += run.tick(100_ms) && tick > 0 ? 1 : 0;
    return count;
  };
  CHECK(redraws("text: A") == 0);
  CHECK(redraws("command: 0x0d") > 10);
}

TEST_CASE("the console runs steps on the display, and reports what goes wrong") {
  Viewed run("display: st7066u-16x2\npowered-for: 1s\nsteps: []");
  for (const char* line : {"command 0x38 0x0f", "text It's: on", "comand 1"})
    run.state.run_console_line(line);
  run.tick(1_s);
  CHECK(run.row() == "It's: on");
  CHECK(field(run.state.device(), "B") == 1);
  CHECK_HAS(run.state.console().lines().back().text, "did you mean 'command'?");
  run.state.run_console_line("command 0");
  CHECK(run.state.findings().breaches().at(0).rule == "st7066u.undefined-instruction");
}

TEST_CASE("findings are grouped by rule with their counts, errors first") {
  Viewed run(
      "display: st7066u-16x2\nsteps: [init, command: [0, 0], timing: {tPW: 130ns}, repeat: {times: "
      "150, "
      "steps: [command: 0x80]}, timing: {tPW: 100ns}, command: 0x80, expect: {text: X}]");
  const auto& breaches = run.state.findings().breaches();
  Names listed;
  for (const auto& group : run.state.findings().groups())
    listed.push_back(fmt::format("{} {}", breaches[group.reported].rule, group.count));
  CHECK(listed == Names{"st7066u.tPW 151", " 1", "st7066u.undefined-instruction 2"});
  CHECK(breaches[run.state.findings().groups()[0].reported].measurement->measured == 100_ns);
}

TEST_CASE("a finding shows the text of the user's own line") {
  const Shell shell;
  const std::string path = shell.write("main.c", "int main() {\r\n\tclear();  // 5 \xB5s\x1b\r\n}");
  Finding finding;
  finding.origin = {{path, 1, "library", true}, {path, 2, "main"}};
  CHECK(viewer::source_text(finding) == "main.c:2: clear();  // 5 µs\\x1b");
  for (const SourceLine& place :
       {SourceLine{path, 9, {}}, {"gone.c", 1, {}}, {shell.path(), 1, {}}}) {
    finding.origin = {place};
    CHECK(viewer::source_text(finding).empty());
  }
}

TEST_CASE("a live run waits for its source, and shows the real speed of one that is slow") {
  Live run("display: st7066u-16x2\nsteps: []");
  run.simulate(10_ms);
  run.tick(4_ms);
  CHECK_FALSE(run.state.waits_for_source());
  CHECK(run.state.time_in_hand() == 6_ms);
  run.tick(6_ms);
  CHECK(run.state.waits_for_source());
  CHECK(run.state.status() == "10.000 ms, live at 1x");
  for (int slice = 0; slice < 60; ++slice) {
    run.simulate(10_ms);
    run.tick(40_ms);
  }
  CHECK(run.state.status() == "610.000 ms, live at 0.25x: cannot keep up with 1x");

  run.state.seek(100_ms);
  run.state.toggle_play();
  run.tick(100_ms);
  CHECK(run.state.status() == "200.000 ms, playing at 1x");
  CHECK_FALSE(run.state.waits_for_source());
}

TEST_CASE("a live run is not blamed for what it has yet to do") {
  Live run("display: st7066u-16x2\nsteps: []");
  run.simulate(1_s);
  run.tick(1_s);
  CHECK(run.state.findings().groups().empty());
  run.simulate(2_s);
  run.tick(1_s);
  CHECK(run.state.findings().breaches().at(0).rule == "st7066u.no-traffic");
}

TEST_CASE("a file counts as changed only once it has stopped changing") {
  const Shell shell;
  viewer::FileWatch watch(shell.write("f", "old"));
  auto now = viewer::FileWatch::Clock::now();
  const auto has_changed = [&] { return watch.has_changed(now += std::chrono::seconds(1)); };
  for (const char* contents : {"", "", "h", "ha", "whole"}) {
    shell.write("f", contents);
    CHECK_FALSE(has_changed());
  }
  CHECK(has_changed());
}

}  // namespace lcdsim::test
