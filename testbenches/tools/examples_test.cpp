// The examples of the three interfaces for users' own testbenches.

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/frontends/core/files/png.hpp>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {

TEST_CASE("the STM32 driver example passes, with no banner") {
  const Finished ran = Shell().run("$BUILD/examples/host_driver");
  CHECK(ran.status == 0);
  CHECK(starts_with(ran.out, "┌"));
  CHECK(ran.err.empty());
  CHECK_HAS(ran.out, "PASS  0 errors, 0 warnings");
}

TEST_CASE("the SystemC example drives two displays on one bus") {
  const Finished ran = Shell().run("$BUILD/examples/systemc_platform");
  CHECK(ran.status == 0);
  CHECK_HAS(ran.out, "Hello,  SystemC");
}

TEST_CASE("the Verilog master passes under Verilator, and fails with one parameter wrong") {
  SKIP_UNLESS(std::filesystem::exists(build_folder / "examples/verilog_bench"), "no Verilator");
  const Finished right = Shell().run("$BUILD/examples/verilog_bench");
  CHECK(right.status == 0);
  CHECK_HAS(right.out, "Hello RTL");
  const Finished hasty = Shell().run("$BUILD/examples/verilog_bench_hasty");
  CHECK(hasty.status == 1);
  CHECK_HAS(hasty.out, "tPW was 120 ns; it must be at least 140 ns");
}

TEST_CASE("the Verilog master that polls the busy flag passes on the slowest part") {
  SKIP_UNLESS(std::filesystem::exists(build_folder / "examples/verilog_bench_polling"),
              "no Verilator");
  const Finished ran = Shell().run("$BUILD/examples/verilog_bench_polling");
  CHECK(ran.status == 0);
  CHECK(starts_with(ran.out, "Polled! "));
}

TEST_CASE("the Catch2 example finds the limit of the data setup time") {
  const Finished ran = Shell().run("$BUILD/examples/systemc_sweep");
  CHECK_HAS(ran.out, "All tests passed (9 assertions");
  CHECK_HAS(ran.err, "2 of 2 test cases passed");
}

TEST_CASE("the byte-level example reads back what it wrote") {
  const Finished ran = Shell().run("$BUILD/examples/systemc_spi_bytes");
  CHECK(ran.status == 0);
  CHECK_HAS(ran.out, "COLMOD is 55h");
}

TEST_CASE("firmware for the ready ports runs to its picture, and ends with the report") {
  const Shell shell;
  const auto run = [&](const std::string& platform) {
    const Finished ran =
        shell.run("LCDSIM_SETTINGS=dots=dots.png $BUILD/examples/" + platform + "_firmware");
    INFO(ran.out << ran.err);
    CHECK(ran.status == 0);
    CHECK_HAS(ran.out, "PASS  0 errors, 0 warnings");
    return ran.out;
  };
  const auto dot = [&](int x, int y) {
    const Rgb colour = read_png(shell.path("dots.png").string()).at(x, y);
    return std::array{colour.red >> 3, colour.green >> 3, colour.blue >> 3};
  };
  const std::string pico = run("pico");
  CHECK_HAS(pico, "│Pico 1 ");
  CHECK_HAS(pico, "wiring: RS=GPIO10 E=GPIO11");
  CHECK(run("esp_idf").find("the backlight is off") == std::string::npos);
  CHECK(dot(0, 79) == std::array{31, 0, 0});
  CHECK(dot(239, 239) == std::array{0, 0, 31});
  CHECK_HAS(run("stm32_hal"), "the program was ended after 2 s");
  CHECK(dot(80, 239) == std::array{80 / 8, 0, 239 / 8});
}

TEST_CASE("firmware that does not wait for its DMA is told so at its line") {
  const Finished ran =
      Shell().run("cd $SOURCE/scenarios/ports; $BUILD/examples/stm32_hal_firmware_hasty");
  const Names lines = split(read_file(source_folder / "scenarios/ports/stm32_hal/main.c"), '\n');
  const auto deselect =
      std::find(lines.begin(), lines.end(), "HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, GPIO_PIN_SET);");
  CHECK(ran.status == 1);
  CHECK_HAS(ran.out, fmt::format("CS rose while 720 of 720 words had yet to be sent\n  data: "
                                 "lost\n  at stm32_hal/main.c:{} in main",
                                 deselect - lines.begin() + 1));
}

TEST_CASE("a VCD from Icarus Verilog replays") {
  SKIP_UNLESS(has_program("iverilog"), "no Icarus Verilog");
  for (const auto& [clocks, status] : {std::pair{7, 0}, {6, 1}}) {
    const Finished ran = Shell().run(fmt::format(
        "iverilog -Pbench.E_HIGH={} -o bench $SOURCE/scenarios/verilog/*.v && vvp bench &&\n"
        "lcdsim replay lcd.vcd --display st7066u-16x2 --powered-for 0ms",
        clocks));
    CHECK(ran.status == status);
    CHECK_HAS(ran.out, "│Hello RTL  ");
  }
}

}  // namespace lcdsim::test
