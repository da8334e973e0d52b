#include "support/user_files.hpp"

namespace lcdsim::test::user {
namespace {

/// One instruction, 38h, whose E pulse has the given width.
std::string pulse_of(int nanoseconds) {
  return fmt::format(
      "$timescale 1ns $end $var wire 1 r RS $end $var wire 1 e E $end $var wire 8 d DB [7:0] $end\n"
      "$enddefinitions $end\n#0 0r 0e b111000 d\n#10000 1e\n#{} 0e\n#20000\n",
      10'000 + nanoseconds);
}

}  // namespace

TEST_CASE("channels find their pins by their usual names, or by --pin") {
  check_says_hi(csv("Time [s],D/C,EN,DB4,db5,Data 6,LCD_D7"));
  check_says_hi(csv("Time [s],D0,D1,D2,D3,D4,D5"),
                replay +
                    "--pin RS=D0 --pin E=D1 --pin DB4=D2 --pin DB5=D3 --pin DB6=D4 "
                    "--pin DB7=D5 --pin RW=0");
  check_says_hi(csv("Time [s],RS,Channel 1,D4,D5,D6,D7"), replay + "--pin 'e=channel 1'");
}

TEST_CASE("a channel called 0 or 1 is never silently taken for a tie") {
  const std::string numbered = csv("Time [s],0,1,2,3,4,5");
  const std::string others = "--pin E=1 --pin DB4=2 --pin DB5=3 --pin DB6=4 --pin DB7=5 ";
  check_says_hi(numbered, replay + others + "--pin RS=0 --pin RW=0");
  check_says_hi(numbered, replay + others + "--pin RS=ch0 --pin RW=low");
  check_capture_refused(numbered, "say DB0=ch0 or DB0=low", others + "--pin DB0=0");
}

TEST_CASE("a pin without a clear channel is refused, and the channels are listed") {
  const struct {
    const char *heading, *options, *message;
  } cases[] = {
      {"RS,Strobe", "--pin RS=Strobe", "the channels are RS, Strobe, D4"},
      {"RS,E", "--pin E=D9", "has no channel 'D9'; its channels are RS, E, D4"},
      {"RS,E", "--pin SCL=E", "the parallel bus has no pin 'SCL'"},
      {"RS,E", "--pin E=E --pin EN=RS", "--pin names E twice"},
      {"RS,E", "--pin E", "--pin takes PIN=CHANNEL"},
      {"RS,E", "--pin DB=port", "has no vector 'port'"},
      {"EN,ENABLE", "", "both 'EN' and 'ENABLE' could be E; choose with --pin E=EN"},
      {"E,E", "", "two channels are called 'E'"},
  };
  for (const auto& [heading, options, message] : cases)
    check_capture_refused(csv(fmt::format("Time [s],{},D4,D5,D6,D7", heading)), message, options);
}

TEST_CASE("a sampled interval is an error only when the breach is proven") {
  // The HD44780U's E pulse is at least 230 ns. At 100 MHz, a pulse that measures w was between
  // w - 10 and w + 10 ns, both ends excluded.
  const struct {
    int width;
    const char *options, *severity;
  } cases[] = {{230, "", "none"},
               {229, "", "error"},
               {240, "--sample-rate 100MHz", "none"},
               {230, "--sample-rate 100MHz", "note"},
               {220, "--sample-rate 100MHz", "error"},
               {200, "--sample-rate 10MHz", "note"},
               {100, "--sample-rate 10MHz", "error"}};
  for (const auto& [width, options, severity] : cases) {
    INFO(width << " ns " << options);
    const Shell shell;
    shell.write("capture", pulse_of(width));
    const Json run = report(shell, replay + options, severity == std::string("error") ? 1 : 0);
    const Json found = finding(run, "st7066u.tPW");
    CHECK((found.is_null() ? "none" : found.at("severity").get<std::string>()) == severity);
  }
}

TEST_CASE("a table's times that were rounded from 24 MHz are recognised as such") {
  std::string text = "Time [s],RS,E,D4,D5,D6,D7\n";
  int e = 1;
  for (const int sample : {0, 1001, 1030, 9005, 9037, 20'011})
    text += fmt::format("{:.9f},0,{},1,1,0,0\n", sample / 24e6, e ^= 1);
  const Shell shell;
  shell.write("capture", text);
  CHECK_HAS(report(shell, replay).at("input_notes").dump(), "24 MHz was inferred");
}

TEST_CASE("the first levels of a capture are not edges") {
  const Shell shell;
  shell.write("capture",
              replaced(replaced(pulse_of(1), "0r 0e", "0r 1e"), "#10000 1e\n#10001", "#1"));
  CHECK(finding(report(shell, replay + "--allow no-traffic"), "st7066u.tPW").is_null());
}

TEST_CASE("a capture that starts mid-run gets its earlier state from an option or from steps") {
  const Shell shell;
  shell.write("capture", csv("Time [s],RS,E,D4,D5,D6,D7", in_seconds, says_hi(false)));
  // Still in 8-bit mode, the display takes each second nibble for a write while it is busy.
  const Json unprepared = report(shell, replay, 1);
  CHECK(row(unprepared, 0).empty());
  CHECK_HAS(unprepared.at("input_notes").dump(), "give --after-init");
  CHECK(row(report(shell, replay + "--after-init --strict"), 0) == "Hi");
  shell.write("tests/steps.yaml",
              "display: hd44780-16x2\nsteps: [init: 4, text: 'Oh, ']\ncapture: ..\\capture\n");
  CHECK(row(report(shell, "lcdsim run tests/steps.yaml --strict"), 0) == "Oh, Hi");
  shell.write("keys.yaml",
              "display: hd44780-16x2\ncapture: {file: capture, after-init: true, pins: {RW: 0}, "
              "sample-rate: 1MHz}\nexpect: {text: Hi}\n");
  CHECK(report(shell, "lcdsim run keys.yaml").at("resolution_ns") == 1000);
}

TEST_CASE("a capture without traffic fails, and names the pins that never moved") {
  const Shell shell;
  shell.write("capture", "Time [s],RS,E,D4,D5,D6,D7\n0.0,0,0,0,0,0,0\n0.5,0,0,0,0,0,0\n");
  CHECK_HAS(finding(report(shell, replay, 1), "st7066u.no-traffic").at("message"),
            "RS, E and DB4..DB7 never moved");
}

}  // namespace lcdsim::test::user
