// One cause gives one finding, and a bad picture has its cause named.

#include <lcdsim/frontends/outputs/report/terminal.hpp>

#include "support/catch.hpp"
#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

bool has(const std::string& yaml, const std::string& rule) {
  return play(yaml).verdict.finding(rule) != nullptr;
}

}  // namespace

TEST_CASE("a clock that is too fast is one finding, with the intervals beneath it") {
  const Outcome outcome = play("{display: st7789v-240x320, steps: [clock: 40MHz, init]}");
  const std::string report = report::terminal_report(outcome, {});
  CHECK_HAS(report, "error: the SPI clock is 40 MHz; this module allows 10 MHz [st7789v.twc]");
  CHECK_HAS(report, "data: taken anyway");
  CHECK_HAS(report, "FAIL  1 error,");
  for (const char* rule : {"st7789v.twrh", "st7789v.twrl", "st7789v.tds", "st7789v.tdh"}) {
    REQUIRE(outcome.verdict.finding(rule) != nullptr);
    CHECK(outcome.verdict.finding(rule)->part_of == "st7789v.twc");
  }
}

TEST_CASE("an overclock accepts its clock, and no faster one") {
  const std::string yaml =
      "{{display: st7789v-240x320, overclock: 40MHz, steps: [clock: {}, init]}}";
  CHECK_HAS(passes(fmt::format(yaml, "40MHz")), "overclocked to 40 MHz");
  CHECK_HAS(report::terminal_report(play(fmt::format(yaml, "41MHz")), {}),
            "the overclock allows 40 MHz");
}

TEST_CASE("the overclock that a fix names is enough") {
  for (const char* clock : {"80MHz", "62.5MHz", "33.333MHz", "18MHz", "125MHz", "10.0001MHz"}) {
    const std::string yaml =
        fmt::format("display: st7789v-240x320\nsteps: [clock: {}, init]\n", clock);
    const std::string fix = play(yaml).verdict.finding("st7789v.twc")->fix;
    INFO(fix);
    CHECK(play(yaml + "overclock: " + fix.substr(fix.rfind(' '))).verdict.finding("st7789v.twc") ==
          nullptr);
  }
}

TEST_CASE("what follows from a lost nibble comes after it, and says so") {
  const Outcome outcome = play(
      "{display: st7066u-16x2, steps: [init: 4, nibble: 0, text: Hi, command: 0x80, text: Ho]}");
  const auto& findings = outcome.verdict.findings;
  REQUIRE(findings.size() > 1);
  CHECK(findings[0].rule == "st7066u.mispaired-nibbles");
  CHECK(findings[1].follows == findings[0].rule);
}

TEST_CASE("behind a backpack, the fix is one more byte") {
  const Outcome outcome = play(R"(
display: hd44780-16x2
bus: pcf8574
steps: [init, wait: 1ms, i2c: {address: 0x27, write: [0x4d, 0x49]}])");
  REQUIRE(outcome.verdict.finding("st7066u.tAS") != nullptr);
  CHECK_HAS(outcome.verdict.finding("st7066u.tAS")->fix, "one more expander byte");
}

TEST_CASE("a short reset is placed at its own lines, and is a note if a full one follows") {
  const std::string glitch =
      "display: st7789v-240x320\nsteps:\n- wait: 1ms\n- pins: {RESET: 0}\n- wait: 6us\n- pins: "
      "{RESET: 1}\n- wait: 1ms\n";
  for (const bool repaired : {false, true}) {
    const Outcome outcome = play(glitch + (repaired ? "- reset: 10us\n" : "") + "- init\n");
    const Finding* finding = outcome.verdict.finding("st7789v.tRW");
    REQUIRE(finding != nullptr);
    CHECK(finding->severity == (repaired ? Severity::Note : Severity::Error));
    CHECK(finding->began.at(0).line == 4);
    CHECK(finding->origin.at(0).line == 6);
  }
}

TEST_CASE("rules are waived by pattern and by place") {
  const std::string steps =
      "display: st7066u-16x2\nsteps:\n- init\n- pace: none\n- text: AB\nallow: ";
  passes(steps + "'st7066u.*'");
  passes(steps + "['busy@test.yaml']");
  passes(steps + "['b*@test.yaml:5']");
  CHECK_FALSE(play(steps + "['busy@test.yaml:3']").passed());
  CHECK_FALSE(play(steps + "['t*']").passed());
  CHECK_THROWS_WITH(play(steps + "'zz*'"), ContainsSubstring("matches no rule"));
}

TEST_CASE("RAM on the glass that was never written gets a note") {
  const std::string fill =
      "{{display: st7789v-135x240, steps: [init, fill: {{colour: red, region: [52, 40, 135, "
      "{}]}}]}}";
  CHECK_HAS(passes(fmt::format(fill, 239)), "135 of the glass's 32400 pixels were never written");
  CHECK_FALSE(has(fmt::format(fill, 240), "st7789v.unwritten"));
  CHECK_HAS(passes("{display: sbn1661g-122x32, steps: [command: [0xaf, 0xb8, 0], data: 0]}"),
            "243 of chip 1's 244");
}

TEST_CASE("a pixel count that does not fit suggests COLMOD or the window") {
  const auto note_after = [](std::uint32_t colmod, std::size_t bytes) {
    Fixture fixture("st7789v-240x320");
    fixture.host().command(0x3A, {colmod});
    fixture.host().command(0x2A, {0, 0, 0, 5});
    fixture.host().command(0x2B, {0, 0, 0, 5});
    fixture.host().command(0x2C, Words(bytes));
    const Verdict verdict = fixture.verdict();
    const Finding* finding = verdict.finding("st7789v.pixel-count");
    return finding != nullptr ? finding->message : "";
  };
  CHECK(note_after(0x55, 72).empty());
  CHECK(note_after(0x55, 20).empty());
  CHECK_HAS(note_after(0x66, 72), "as 16-bit data does with COLMOD at 18 bits");
  CHECK_HAS(note_after(0x55, 108), "as 18-bit data does with COLMOD at 16 bits");
  CHECK_HAS(note_after(0x55, 71), "ended inside pixel 36");
  CHECK_HAS(note_after(0x55, 74), "the last 1 wrapped round");
}

TEST_CASE("text in cells that are never shown gets a note, unless the display shifts") {
  CHECK_HAS(passes("{display: hd44780-16x4, steps: [init, command: 0xa0, text: Hi]}"),
            "rows of 16 start at 00h, 40h, 10h and 50h");
  CHECK_FALSE(has("{display: hd44780-16x2, steps: [init, command: 0x90, text: Hi, command: 0x18]}",
                  "st7066u.off-glass"));
}

TEST_CASE("an uninitialised character module shows dark blocks in its first row") {
  CHECK_HAS(passes("{display: hd44780-8x2, steps: [wait: 1s], expect: {text: ['', '']}}"),
            "│▒▒▒▒▒▒▒▒│\n│        │");
  CHECK_HAS(passes("{display: hd44780-8x2, steps: [wait: 1s, command: 0x38]}"),
            "│        │\n│        │");
}

TEST_CASE("the ST7032's glass has an icon row only as an option") {
  CHECK_FALSE(Setup("MCCOG21605C6W").glass().has_icons);
  CHECK(setup("st7032-16x2", {{"icons", "on"}}).glass().has_icons);
}

TEST_CASE("a window or scroll area may be wrong until it is used") {
  passes(R"(
display: st7789v-240x320
steps:
  - init
  - {command: 0x2a, data: [0, 0, 1, 0x3f]}
  - {command: 0x2b, data: [0, 0, 0, 0xef]}
  - {command: 0x36, data: 0x60}
  - {command: 0x2c, data: [0, 0]}
  - {command: 0x33, data: [0, 40, 0, 240, 0, 40]}
  - {command: 0x37, data: [0, 40], wait: 100ms}
expect: {findings: []})");
}

TEST_CASE("only a visible change of a picture can tear") {
  const std::string fills =
      "{{display: st7789v-240x320, steps: [init, fill: {{colour: red}}, {}]}}";
  CHECK_FALSE(has(fmt::format(fills, "wait: 1ms"), "st7789v.tearing"));
  CHECK_FALSE(has(fmt::format(fills, "command: 0x28, fill: {colour: blue}"), "st7789v.tearing"));
  CHECK(has(fmt::format(fills, "fill: {colour: blue}"), "st7789v.tearing"));
}

TEST_CASE("figures that would mislead are not printed") {
  const auto lacks = [](const std::string& report, const char* words) {
    return report.find(words) == std::string::npos;
  };
  const std::string rectangles = passes(
      "{display: st7789v-240x320, steps: [init, repeat: {times: 2, steps: [fill: {colour: red, "
      "region: [0, 0, 9, 9]}, wait: 1s]}]}");
  CHECK(lacks(rectangles, "frames a second"));
  CHECK(lacks(rectangles, "10 MHz"));
  CHECK(lacks(passes("{display: st7066u-16x2, steps: [pace: poll, command: 0x38, repeat: {times: "
                     "50, steps: [poll]}]}"),
              "any oscillator"));
}

TEST_CASE("noise on the glass is a part of drawing beside it") {
  const Outcome outcome = play(
      "{display: st7789v-240x240, steps: [init, fill: {colour: red, region: [0, 80, 240, 240]}]}");
  REQUIRE(outcome.verdict.finding("st7789v.unwritten") != nullptr);
  CHECK(outcome.verdict.finding("st7789v.unwritten")->part_of == "st7789v.off-glass");
}

TEST_CASE("a finding that did no harm to the data is not blamed for later ones") {
  const Outcome outcome =
      play("{display: st7789v-240x320, steps: [spi: {mode: 2}, init, command: 0xb6]}");
  REQUIRE(outcome.verdict.finding("st7789v.spi-mode") != nullptr);
  REQUIRE(outcome.verdict.finding("st7789v.unknown-command") != nullptr);
  CHECK(outcome.verdict.finding("st7789v.unknown-command")->follows.empty());
}

TEST_CASE("SPI mode 1 is told from mode 2 with CS tied low") {
  const Outcome outcome = play(R"(
display: st7789v-240x320
steps:
- pins: {CS: 0, DC: 0, SCL: 0, SDA: 0}
- repeat:
    times: 4
    steps:
    - {wait: 1us, pins: {SCL: 1, SDA: 1}}
    - {wait: 1us, pins: {SCL: 0}}
    - {wait: 1us, pins: {SCL: 1, SDA: 0}}
    - {wait: 1us, pins: {SCL: 0}})");
  CHECK_HAS(report::terminal_report(outcome, {}), "as in SPI mode 1");
}

TEST_CASE("a busy error says what came too soon") {
  const auto report_of = [](const std::string& step) {
    return report::terminal_report(
        play("{display: st7066u-16x2, steps: [init, command: 1, pace: none, " + step + "]}"), {});
  };
  CHECK_HAS(report_of("command: 2"), "instruction 02h (Return Home) came");
  CHECK_HAS(report_of("read: {count: 1}"), "error: read while busy");
}

TEST_CASE("a word that leaves the chip selected is placed at its own step") {
  const Outcome outcome = play(
      "display: st7789v-240x320\nsteps:\n- init\n- spi: {command: 0xb6, deselect: false}\n"
      "- pins: {DC: 1}\n");
  REQUIRE(outcome.verdict.finding("st7789v.unknown-command") != nullptr);
  CHECK(outcome.verdict.finding("st7789v.unknown-command")->origin.at(0).line == 4);
}

}  // namespace lcdsim::test
