// The two expanders of Adafruit's backpack.

#include <bitset>

#include "support/figures.hpp"

namespace lcdsim::test {
namespace {

Setup on(const char* bus, const char* vdd = "5", const char* display = "hd44780-8x2") {
  return setup(display, {{"bus", bus}, {"vdd", vdd}});
}

std::uint32_t read_register(Fixture& lcd, std::uint8_t address) {
  lcd.host().i2c().write_to(0x20, {address});
  return lcd.host().i2c().read_from(0x20);
}

/// As Arduino's shiftOut() does, the top bit first.
std::string shifted_out(std::uint8_t byte) {
  return " CS=0" + clocked("b", std::bitset<8>(byte).to_string()) + "CS=1";
}

}  // namespace

TEST_CASE("every backpack goes in front of every display with a parallel port") {
  std::vector<scenario::Scenario> scenarios;
  for (const char* display : {"st7066u-16x2", "hd44780-20x4", "st7032-16x2", "rw1063-16x2"}) {
    for (const char* bus : {"pcf8574", "mcp23008", "74hc595"}) {
      scenarios.push_back(scenario::parse(
          fmt::format("{} {}", display, bus),
          fmt::format("display: {}\nbus: {}\nsteps: [init, text: no, power-cycle, init, text: Hi, "
                      "backlight: off]\n"
                      "expect: {{text: [Hi], registers: {{backlight: 0}}, findings: []}}",
                      display, bus)));
    }
  }
  for (const Outcome& outcome : at_both_interfaces(scenarios)) {
    INFO(outcome.name);
    CHECK(outcome.passed());
    CHECK_FALSE(outcome.device->backlight());
  }
  CHECK_THROWS_AS(on("mcp23008", "5", "sbn1661g-122x32"), InputError);
}

TEST_CASE("MCP23008 registers reset, count on and wrap as its datasheet says") {
  Fixture lcd(on("mcp23008"));
  I2cMaster& bus = lcd.host().i2c();
  CHECK(read_register(lcd, 0x00) == 0xFF);
  CHECK(read_register(lcd, 0x0A) == 0x00);
  bus.write_to(0x20, {0x09, 0x11, 0x82, 0x79});  // GPIO, OLAT, and round to IODIR
  CHECK(read_register(lcd, 0x0A) == 0x82);
  CHECK(read_register(lcd, 0x00) == 0x79);
  // The data lines are inputs, which the display pulls up; GP0 is open.
  CHECK(read_register(lcd, 0x09) == 0xFA);
  bus.write_to(0x20, {0x06, 0x01});
  CHECK(read_register(lcd, 0x09) == 0xFB);
  bus.write_to(0x20, {0x01, 0x8A});  // IPOL inverts only inputs
  CHECK(read_register(lcd, 0x09) == 0xF3);
  bus.write_to(0x20, {0x07, 0xFF});
  CHECK(read_register(lcd, 0x07) == 0x00);
  bus.write_to(0x20, {0x05, 0x20});  // SEQOP stops the pointer
  bus.write_to(0x20, {0x03, 0x11, 0x22});
  CHECK(read_register(lcd, 0x03) == 0x22);
  CHECK(read_register(lcd, 0x04) == 0x00);
}

TEST_CASE("MCP23008 pins are wired as on Adafruit's board, and can read where R/W is wired") {
  Fixture lcd(on("mcp23008"));
  initialise(lcd.host());
  lcd.pins().wait(1_ms);
  for (const std::uint8_t byte : {0xA2, 0xA6, 0xA2, 0xDA, 0xDE, 0xDA})
    lcd.host().i2c().write_to(0x20, {0x09, byte});
  CHECK(lcd.device().text()[0] == "K       ");
  CHECK(lcd.problems().empty());
  CHECK_HAS(
      passes("display: hd44780-8x2\nbus: mcp23008\noptions: {wiring: 'RW,RS,E,DB4,DB5,DB6,DB7,BL', "
             "address: 0x27}\n"
             "steps: [init, pace: poll, text: ok, command: 0x80, read: {expect: [0x6f, 0x6b]}]"),
      "0 errors, 0 warnings");
}

TEST_CASE("74HC595 outputs are wired as on Adafruit's board, and change only with the latch") {
  Fixture lcd(on("74hc595"));
  initialise(lcd.host());
  std::string figure;
  for (const std::uint8_t byte : {0x92, 0x96, 0x92, 0xEA, 0xEE, 0xEA}) figure += shifted_out(byte);
  draw(lcd.pins(), figure + clocked("c", "01010101"));
  CHECK(lcd.device().text()[0] == "K       ");
  CHECK(field(lcd.device(), "P") == 0xEA);
  CHECK(lcd.problems().empty());
}

TEST_CASE("74HC595 with both clocks together latches one clock behind") {
  Fixture lcd(on("74hc595"));
  draw(lcd.pins(), "SDA=1 SCL=0,CS=0 SCL=1,CS=1 SCL=0,CS=0 SCL=1,CS=1");
  CHECK(field(lcd.device(), "P") == 0x01);
  CHECK(lcd.verdict().finding("74hc595.tsu-RCLK") == nullptr);
}

TEST_CASE("MCP23008 I2C figure") {
  std::string late = i2c_hold_figure(0x20);
  late.replace(late.find("+900ns"), 6, "+140ns").replace(late.find("+300ns"), 6, "+160ns");
  check_figures("MCP23008 backpack, I2C", {on("mcp23008"), on("mcp23008", "3.3")},
                {{i2c_figure(0x20),
                  {
                      // clang-format off
      {"fSCL",      "c2-rise",        "c3-rise",        {588, 2500}},
      {"tLOW",      "c2-fall",        "c2-rise",        {320, 1300}},
      {"tHIGH",     "c2-rise",        "c3-fall",        {120, 600}},
      {"tSU-DAT",   "c1-data",        "c1-rise",        {10, 100}},
      {"tAA",       "a8-fall",        "a8-data",        {180, 900}},
      {"tSU-STA",   "restart-rise",   "restart",        {160, 600}},
      {"tHD-STA",   "start",          "a0-fall",        {160, 600}},
      {"tSU-STO",   "stop-rise",      "stop",           {160, 600}},
      {"tBUF",      "stop",           "next-start",     {unlisted_ns, 1300}},
                      // clang-format on
                  }},
                 {late, {{"tHD-DAT", "late-fall", "late-data", {150, 900}, true}}}});
}

TEST_CASE("74HC595 figure") {
  check_figures("74HC595 backpack", {on("74hc595"), on("74hc595", "3.3")},
                {{"CS=0" + clocked("a", "01010001") + "latch:CS=1 low:CS=0 again:CS=1",
                  {
                      // clang-format off
      {"fclock",    "a2-rise",        "a3-rise",        {40, 200}},
      {"tw",        "a2-rise",        "a3-fall",        {20, 100}},
      {"tw",        "a5-fall",        "a5-rise",        {20, 100}},
      {"tw-RCLK",   "latch",          "low",            {20, 100}},
      {"tw-RCLK",   "low",            "again",          {20, 100}},
      {"tsu",       "a3-data",        "a3-rise",        {25, 125}},
      {"tsu-RCLK",  "a7-rise",        "latch",          {19, 94}},
                      // clang-format on
                  }}});
}

}  // namespace lcdsim::test
