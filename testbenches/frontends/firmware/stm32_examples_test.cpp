// The examples of scenarios/firmware/stm32, each without its fault and with it.

#include <lcdsim/frontends/core/files/png.hpp>

#include "stm32.hpp"
#include "support/user_files.hpp"

namespace lcdsim::test {
namespace {

const struct Example {
  const char *name, *options;
  const char* text;  ///< or null for colour bars
  const char* rule;
  const char* culprit;  ///< the line of source at which the fault shows
} examples[] = {{"gpio", "--board bluepill -d st7066u-16x2 --set io=5", "Blue Pill, GPIO",
                 "st7066u.tPW", "GPIOA->BRR = E;"},
                {"i2c", "--board blackpill -d st7032-16x2", "Black Pill, I2C", "st7032.busy",
                 "I2C1->DR = byte;"},
                {"spi_dma", "--board bluepill -d st7789v2-240x240", nullptr, "st7789v.partial-word",
                 "GPIOA->BSRR = CS;"},
                {"fsmc", "--mcu stm32f407vg -d st7789v-240x320 --bus 8080-16", nullptr,
                 "st7789v.twc", "DATA = 0x55;"}};

std::string command_for(const Example& example, const char* variant) {
  return fmt::format("lcdsim firmware $BUILD/firmware/stm32/{}{}.elf --for 400ms {}", example.name,
                     variant, example.options);
}

}  // namespace

TEST_CASE("the STM32 examples show their pictures, and pass at every corner") {
  NEEDS_ARM();
  const Shell shell;
  for (const Example& example : examples) {
    INFO(example.name);
    const user::Json report = user::report(shell, command_for(example, "") + " --dots d.png");
    CHECK(report.at("findings").empty());
    CHECK(shell.run(command_for(example, "") + " --strict --corners").status == 0);
    if (example.text != nullptr) {
      CHECK(user::row(report, 0) == example.text);
      continue;
    }
    const Image dots = read_png(shell.path("d.png"));
    // White, yellow, cyan, green, magenta, red, blue and black.
    for (int y = 0; y < dots.height; ++y) {
      const int bar = 8 * y / dots.height;
      const auto lit = [&](int mask) { return (bar & mask) == 0 ? 31 : 0; };
      // Red and blue take their lowest bit from green.
      const Rgb dot = dots.at(y % dots.width, y);
      REQUIRE(std::tuple(dot.red >> 3, dot.green >> 3, dot.blue >> 3) ==
              std::tuple(lit(2), lit(4), lit(1)));
    }
  }
}

TEST_CASE("the fault of each STM32 example is found at its line") {
  NEEDS_ARM();
  const Shell shell;
  for (const Example& example : examples) {
    const Finished ran = shell.run(command_for(example, "_hasty") + " --strict");
    const std::string line =
        shell
            .run(fmt::format(
                "grep -nF '{}' $SOURCE/scenarios/firmware/stm32/{}.c | cut -d: -f1 | tr -d '\\n'",
                example.culprit, example.name))
            .out;
    INFO(ran.out);
    CHECK(ran.status == 1);
    const std::size_t finding = ran.out.find(fmt::format("[{}]", example.rule));
    REQUIRE(finding != std::string::npos);
    const std::size_t place = ran.out.find("\n  at ", finding);
    CHECK_HAS(ran.out.substr(place, ran.out.find('\n', place + 1) - place),
              fmt::format("{}.c:{} in", example.name, line));
  }
}

}  // namespace lcdsim::test
