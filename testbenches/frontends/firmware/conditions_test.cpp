#include "avr.hpp"
#include "stm32.hpp"
#include "support/user_files.hpp"

namespace lcdsim::test {

TEST_CASE("a board's supply is a note where it reaches the display, unless io states the level") {
  NEEDS_AVR();
  const Shell shell;
  const auto level_in = [&](const std::string& arguments, const std::string& chip, int status = 0) {
    const auto run =
        user::report(shell, "lcdsim firmware --for 300ms $BUILD/firmware/" + arguments, status);
    const auto finding = user::finding(run, chip + ".input-level");
    return finding.is_null() ? "none"
                             : fmt::format("{}: {}", finding.at("severity").get<std::string>(),
                                           finding.at("message").get<std::string>());
  };
  const std::string wired =
      "st7789v_spi.elf -d st7789v-240x320 --pin CS=PB2 --pin DC=PB1 --pin RESET=PB0 ";
  CHECK(level_in(wired + "--board uno", "st7789v") ==
        "note: the board's 5 V is above the highest input, 3.8 V");
  CHECK(level_in(wired + "--board uno --set io=3.3V", "st7789v") == "none");
  CHECK_HAS(level_in(wired + "--board uno --set io=5V", "st7789v", 1),
            "error: the high level is 5 V");
  // A bare AVR shares the display's supply, and I2C is pulled up to that.
  CHECK(level_in(wired + "--clock 16MHz", "st7789v") == "none");
  CHECK(level_in("st7032_wire.elf --board uno -d st7032-16x2", "st7032") == "none");
  NEEDS_ARM();
  CHECK(level_in("stm32/gpio.elf --board bluepill -d st7066u-16x2", "st7066u") ==
        "note: the board's 3.3 V is below VIH, 3.5 V");
  CHECK_HAS(level_in("stm32/gpio.elf --mcu stm32f103c8 -d st7066u-16x2", "st7066u"),
            "3.3 V is below VIH");
  CHECK(level_in("stm32/gpio.elf --board bluepill -d hd44780-16x2 --allow 'st7066u.t*'",
                 "st7066u") == "none");
}

TEST_CASE("an AVR's timer dims the backlight") {
  NEEDS_AVR();
  const Avr avr;
  avr.compile(
      "DDRD = _BV(6); OCR0A = 63; TCCR0A = _BV(COM0A1) | _BV(WGM01) | _BV(WGM00); TCCR0B = 3; for "
      "(;;) {}");
  const auto run = user::report(
      avr, std::string("lcdsim firmware f.elf --board uno --for 50ms --pin BL=6") + no_display);
  CHECK(run.at("backlight") == true);
  CHECK(run.at("figures").at("backlight") == 0.25);
}

}  // namespace lcdsim::test
