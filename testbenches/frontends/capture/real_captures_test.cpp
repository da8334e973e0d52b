// Traffic of real hardware and of public libraries. The expected results come from each file's
// description, or from what the program was told to draw.

#include <lcdsim/frontends/core/files/png.hpp>
#include <lcdsim/models/core/routines.hpp>

#include "support/user_files.hpp"

namespace lcdsim::test::user {
namespace {

using Rows = std::vector<std::string>;

const Rows test_204 = {R"(0123456789!'"$%&/()=)", "abcdefghijklmnopqrst", "uvwxyzABCDEFGHIJKLMN",
                       "OPQRSTUVWXYZ,;.:-_+*"};

#define NEEDS_CAPTURES SKIP_UNLESS(std::filesystem::exists(captures), "there are no real captures")

/// Status 0 says that there was no error finding.
Json replayed(const Shell& shell, const std::string& arguments, int status = 0) {
  Json run = report(shell, "lcdsim replay \"$CAPTURES\"/" + arguments, status);
  CHECK(run.at("input_warnings").empty());
  return run;
}

void check_rows(const std::string& arguments, const Rows& rows) {
  INFO(arguments);
  const Json run = replayed(Shell(), arguments);
  for (std::size_t index = 0; index < rows.size(); ++index) CHECK(row(run, index) == rows[index]);
}

void paint(Image& image, Rectangle box, Rgb colour) {
  for (int y = box.y; y < box.y + box.height; ++y) {
    for (int x = box.x; x < box.x + box.width; ++x) image.at(x, y) = colour;
  }
}

}  // namespace

TEST_CASE("real captures of character displays give their text without an error") {
  NEEDS_CAPTURES;
  const std::pair<const char*, Rows> cases[] = {
      {"sigrok/hd44780-test_204.sr -d hd44780-20x4", test_204},
      {"sigrok/hd44780-blink.sr -d hd44780-16x2", {"hello, world!", ""}},
      {"sigrok/hd44780-scroll.sr -d hd44780-16x2", {"d!", ""}},
      {"sigrok/hd44780-customcharacter.sr -d hd44780-16x2", {"I ⓪ Arduino! ①", "    ③"}},
      {"sigrok/hd44780-reset-init-hello.sr -d hd44780-16x2", {"Hello LCD"}},
      {"recorded/liquidcrystal-4bit.vcd -d st7066u-16x2", {"Boiler 61.5 C", "  pump: running"}},
      {"recorded/liquidcrystal-i2c-20x4.vcd -d hd44780-20x4 --bus pcf8574",
       {"X 120.0  Y  80.5", " Z   0.3  F 100%", "  bed 60/60", "   printing"}},
      {"recorded/arduino-st7032.vcd -d st7032-16x2", {"Battery 3.71 V", "charging 42%"}},
  };
  for (const auto& [arguments, rows] : cases) check_rows(arguments, rows);
}

TEST_CASE("every analyser's export of one real capture gives the same text") {
  NEEDS_CAPTURES;
  for (const std::string name :
       {"dsview.csv", "kingst.csv", "saleae1.csv", "saleae2.csv", "saleae2-iso.csv",
        "sigrok-samples.csv", "sigrok.vcd", "waveforms.txt"}) {
    check_rows("dialects/" + name + " -d hd44780-20x4", test_204);
  }
}

TEST_CASE("real captures leave the registers and RAM that their programs set") {
  NEEDS_CAPTURES;
  std::string high, low;
  for (int code = 0; code < 16; ++code) {
    high += fmt::format("{},", 0xF0 + code);
    low += fmt::format("{},", code);
  }
  const std::pair<const char*, std::string> cases[] = {
      {"blink", "registers: {B: 1}"},
      {"font", "ram: {DDRAM: {0x00: [" + high + "], 0x40: [" + low + "]}}"}};
  for (const auto& [name, expectation] : cases) {
    const Shell shell;
    shell.write(
        "test.yaml",
        fmt::format("display: hd44780-16x2\ncapture: '{}/sigrok/hd44780-{}.sr'\nexpect:\n  {}",
                    captures.string(), name, expectation));
    CHECK(report(shell, "lcdsim run test.yaml").at("failures").empty());
  }
}

TEST_CASE("the known faults in real captures are found") {
  NEEDS_CAPTURES;
  const Shell shell;
  const Json hello = replayed(shell, "sigrok/hd44780-reset-init-hello.sr -d hd44780-16x2");
  CHECK(finding(hello, "st7066u.ddram-address").at("severity") == "warning");
  CHECK_HAS(finding(hello, "st7066u.ddram-address").at("message").dump(), "28h");

  const Json cold =
      replayed(shell, "recorded/liquidcrystal-4bit.vcd -d st7066u-16x2 --powered-for 0ms", 1);
  CHECK(finding(cold, "st7066u.power-on").at("severity") == "error");

  const Json foreign = replayed(shell, "sigrok/st7735.sr -d st7789v-240x320");
  CHECK(foreign.at("figures").at("pixels_written") == 16384);
  for (const char* rule : {"st7789v.unknown-command", "st7789v.parameter"})
    CHECK(finding(foreign, rule).at("severity") == "warning");
}

TEST_CASE("U8g2's recording draws its border, boxes and dot") {
  NEEDS_CAPTURES;
  const Shell shell;
  replayed(shell, "recorded/u8g2-sbn1661.vcd -d sbn1661g-122x32 --dots dots.png");
  Image wanted(122, 32, dot_on);
  paint(wanted, {1, 1, 120, 30}, dot_off);
  for (const Rectangle box : {Rectangle{3, 3, 10, 6}, {55, 12, 14, 13}, {117, 28, 1, 1}})
    paint(wanted, box, dot_on);
  CHECK((read_png(shell.path("dots.png").string()) == wanted));
}

TEST_CASE("Adafruit's recording draws its rectangles, with a window one past the end") {
  NEEDS_CAPTURES;
  const Shell shell;
  const Json run =
      replayed(shell, "recorded/adafruit-st7789.vcd -d st7789v-240x320 --dots dots.png");
  CHECK(finding(run, "st7789v.window").at("severity") == "warning");
  const Image got = read_png(shell.path("dots.png").string());
  Image wanted = got;  // the rest is never written, and so is noise
  paint(wanted, {0, 0, 12, 8}, {255, 0, 0});
  paint(wanted, {228, 0, 12, 8}, {0, 255, 0});
  paint(wanted, {0, 312, 12, 8}, {0, 0, 255});
  paint(wanted, {100, 150, 20, 10}, {255, 255, 255});
  paint(wanted, {105, 153, 4, 3}, {0, 0, 0});
  // Sixteen bits a pixel settle only the top five bits of every colour.
  CHECK(std::equal(got.pixels.begin(), got.pixels.end(), wanted.pixels.begin(), [](Rgb a, Rgb b) {
    return ((a.red ^ b.red) | (a.green ^ b.green) | (a.blue ^ b.blue)) < 8;
  }));
}

}  // namespace lcdsim::test::user
