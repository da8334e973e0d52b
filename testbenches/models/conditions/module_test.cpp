#include <lcdsim/frontends/outputs/report/manual.hpp>

#include "support/rigs.hpp"

namespace lcdsim::test {

TEST_CASE("a module's pins are listed by the numbers of its sheet") {
  for (const auto& [display, first, last] :
       {std::tuple{"st7066u-16x2", " 2 VSS  3 VDD  4 V0  5 RS ", " 15 DB7  16 NC\n"},
        {"MCCOG21605C6W", " 6 SDA  7 SCL ", " 8 RST (RESET)\n"},
        {"MC20805A6W", " 5 SCLK (SCL)  6 SID (SDA) ", " 10 NC\n"},
        {"MC122032C6W", " 5 A0  6 E1  7 E2  8 DB0 ", " 17 VEE  18 NC\n"},
        {"st7789v-240x320", " 35 SDO ", " 45 GND\n"}}) {
    CHECK_HAS(report::manual::describe_display(display), first);
    CHECK_HAS(report::manual::describe_display(display), last);
  }
}

TEST_CASE("a bus or a pin that the module does not bring out gets a note") {
  for (const std::string run : {"display: MC20805A6W, bus: i2c, steps: [init]",
                                "display: MC20805A6W, bus: pcf8574, steps: [init]",
                                "display: MCCOG21605C6W, bus: parallel, steps: [init]",
                                "display: MC122032C6W, bus: 8080, steps: [init]",
                                "display: MC122032C6W, steps: [reset: 1ms, init]",
                                ("display: MCT024N0TW240320PMLIPS, steps: [init, command: 0x35, "
                                 "data: 0, edge: {TE: rises}]")}) {
    INFO(run);
    CHECK(severity_of("module-pins", "{" + run + "}") == "note");
  }
  for (const std::string run :
       {"display: st7032-16x2, bus: spi, steps: [init]",
        "display: sbn1661g-122x32, steps: [reset: 1ms, init]",
        "display: rw1063-16x2, bus: i2c, steps: [init]",
        "display: st7066u-16x2, bus: pcf8574, steps: [init]",
        "display: MCCOG21605C6W, steps: [reset: 1ms, init]",
        "display: MCT024N0TW240320PMLIPS, steps: [init, command: 0x35, data: 0, wait: 40ms]"})
    CHECK(severity_of("module-pins", "{" + run + "}") == "none");
}

TEST_CASE("BL on reflective glass gets a note") {
  const std::string run = "display: st7066u-16x2\nsteps: [init, pins: {BL: 0}]\n";
  CHECK(severity_of("module-pins", run) == "note");
  CHECK(severity_of("module-pins", run + "options: {glass: blue}") == "none");
}

TEST_CASE("PWM dims the backlight for as long as it runs, if it is too fast to be seen") {
  const auto after = [](const std::string& low, const std::string& high,
                        const std::string& then = {}) {
    return play(fmt::format("display: rw1063-8x2\nsteps: [init, repeat: {{times: 5, steps: [pins: "
                            "{{BL: 1}}, wait: {}, pins: {{BL: 0}}, wait: {}]}}, {}]",
                            high, low, then))
        .device->picture(Moment::Settled);
  };
  CHECK(after("3ms", "1ms").backlight);
  CHECK(after("3ms", "1ms").brightness == 0.25);
  CHECK(after("10ms", "15ms").brightness == 0.6);
  CHECK_FALSE(after("11ms", "15ms").backlight);
  CHECK_FALSE(after("3ms", "1ms", "wait: 10ms").backlight);
  CHECK(after("3ms", "1ms", "pins: {BL: 1}, wait: 10ms").brightness == 1);
  const Outcome backpack = play(
      "display: hd44780-16x2\nbus: pcf8574\nsteps: [init, repeat: {times: 5, steps: [backlight: "
      "on, wait: 5ms, backlight: off, wait: 5ms]}]");
  CHECK(backpack.verdict.figures.back().sentence == "the backlight is dimmed to 50 %");
}

TEST_CASE("glass with cells of 5x11 shows the tall font whole") {
  const Outcome outcome = play(
      "display: hd44780-16x1\noptions: {cell: 5x11}\nsteps: [init, data: 0xe7, command: [0x80, "
      "0x0e]]");
  // The g of the HD44780U's table 4, and the cursor below it.
  CHECK(art(outcome.device->dots(), {0, 0, 5, 11}) == Names{".....", ".....", ".####", "#...#",
                                                            "#...#", "#...#", ".####", "....#",
                                                            "....#", ".###.", "#####"});
  CHECK_THROWS_WITH(play("display: hd44780-16x2\noptions: {cell: 5x11}\nsteps: [init]"),
                    ContainsSubstring("one line"));
}

TEST_CASE("the RW1063's tall rows are those of Midas's font map, or said to be unknown") {
  const std::string run = "display: rw1063-16x1\nsteps: [init, data: 0xf1]\noptions: {cell: 5x11";
  CHECK(severity_of("tall-rows", run + "}") == "note");
  CHECK(severity_of("tall-rows", run + ", rom: 0A}") == "none");
  CHECK(art(play(run + ", rom: 0A}").device->dots(), {0, 8, 5, 3}) ==
        Names{"....#", "....#", "....."});
  CHECK(severity_of("tall-rows", "display: rw1063-16x1\nsteps: [init, data: 0xf1]") == "none");
}

TEST_CASE("a line of double height is one row to the note on hidden text") {
  const Outcome outcome =
      play("display: st7032-16x2\nsteps: [init, command: [0x34, 0x90], text: Hi]");
  CHECK(split(outcome.verdict.finding("st7032.off-glass")->message, ';').back() ==
        "rows of 16 start at 00h");
}

}  // namespace lcdsim::test
