#include <lcdsim/frontends/core/files/png.hpp>

#include "avr.hpp"

namespace lcdsim::test {
namespace {

/// The number of the line that has `text`.
int line_with(const std::string& example, const std::string& text) {
  const std::string source = read_file(source_folder / "scenarios/firmware" / example);
  REQUIRE(source.find(text) != std::string::npos);
  return 1 + static_cast<int>(
                 std::count(source.begin(),
                            source.begin() + static_cast<std::ptrdiff_t>(source.find(text)), '\n'));
}

Names trail(const nlohmann::json& finding) {
  Names places;
  for (const auto& place : finding["origin"]) {
    places.push_back(
        fmt::format("{}:{}", place["function"].get<std::string>(), place["line"].get<int>()));
  }
  return places;
}

}  // namespace

TEST_CASE(
    "firmware on GPIO shows its text, from ELF and from Intel HEX, even on the slowest part") {
  NEEDS_AVR();
  const Avr avr;
  avr.make("st7066u_gpio");
  REQUIRE(avr.run("avr-objcopy -O ihex st7066u_gpio.elf f.hex").status == 0);
  for (const char* file : {"st7066u_gpio.elf", "f.hex"}) {
    const auto report = avr.report(fmt::format("{} {} --osc slow --strict", file, keypad_shield));
    CHECK(report["text"] == Names{"Boiler 61.5ﾟC   ", "pump running    "});
  }
}

TEST_CASE("a delay taken out of firmware is a busy error at its source line, with the callers") {
  NEEDS_AVR();
  const Avr avr;
  avr.make("st7066u_gpio_hasty");
  const auto report = avr.report(fmt::format("st7066u_gpio_hasty.elf {}", keypad_shield), 1);
  const auto at = [](const char* function, const char* text) {
    return fmt::format("{}:{}", function, line_with("st7066u_gpio.c", text));
  };
  CHECK(trail(entry_for(report["findings"], "st7066u.busy")) ==
        Names{at("pulse", "PORTB &= ~E"), at("send", "pulse(byte >> 4)"),
              at("print", "send(RS, *text++)"), at("main", "print(\"Boiler")});
}

TEST_CASE("without DWARF a finding names the function, and says how to get lines") {
  NEEDS_AVR();
  const Avr avr;
  REQUIRE(avr.run("avr-gcc -mmcu=atmega328p -DF_CPU=16000000 -DHASTY -Os -gstabs -o f.elf "
                  "$SOURCE/scenarios/firmware/st7066u_gpio.c")
              .status == 0);
  const Finished ran = avr.run(fmt::format("lcdsim firmware f.elf {}", keypad_shield));
  CHECK_HAS(ran.out, "at pulse\n");
  CHECK_HAS(ran.out, "-gdwarf-2");
}

TEST_CASE("an Arduino sketch on Wire drives an ST7032, and its UART is shown") {
  NEEDS_AVR();
  const Avr avr;
  avr.make("st7032_wire");
  const auto report =
      avr.report("st7032_wire.elf --board nano -d st7032-16x2 --for 300ms --strict");
  CHECK(report["text"] == Names{"Battery 3.71 V  ", "charging        "});
  CHECK(report["serial"] == "ready\n");
  CHECK(entry_for(report["margins"], "st7032.fSCL")["worst_ns"] == 10'000);
  // At another address nothing acknowledges, and Wire says so.
  CHECK_HAS(
      avr.report("st7032_wire.elf --board uno -d rw1063-8x2 --bus i2c --for 100ms", 1)["serial"],
      "no answer");
}

TEST_CASE("a finding from inside Wire's interrupt names the sketch's line") {
  NEEDS_AVR();
  const Avr avr;
  REQUIRE(
      avr.run("sed 's/delay(2);//' $SOURCE/scenarios/firmware/st7032_wire.ino >hasty.ino").status ==
      0);
  avr.make("hasty");
  const auto report = avr.report("hasty.elf --board uno -d st7032-16x2 --for 300ms", 1);
  CHECK_HAS(joined(trail(entry_for(report["findings"], "st7032.busy"))),
            fmt::format("setup:{}", line_with("st7032_wire.ino", "print(\"Battery")));
}

TEST_CASE("firmware on hardware SPI drives an RW1063, and is caught sending back to back") {
  NEEDS_AVR();
  const Avr avr;
  const std::string wiring =
      " --mcu atmega328p --clock 16MHz -d rw1063-8x2 --pin CS=PB2 --pin RS=PB1";
  avr.make("rw1063_spi");
  avr.make("rw1063_spi_hasty");
  CHECK(avr.report("rw1063_spi.elf --osc slow --strict" + wiring)["text"] ==
        Names{"Vol  -12", "█████   "});
  CHECK(trail(entry_for(avr.report("rw1063_spi_hasty.elf" + wiring, 1)["findings"], "rw1063.busy"))
            .front() == fmt::format("send:{}", line_with("rw1063_spi.c", "SPDR = byte")));
}

TEST_CASE("firmware reads an SBN1661G's RAM back through its GPIO") {
  NEEDS_AVR();
  const Avr avr;
  avr.make("sbn1661g_gpio");
  std::string wiring = "--pin A0=PB0 --pin RW=PB1 --pin E1=PB2 --pin E2=PB3";
  for (int line = 0; line < 8; ++line) wiring += fmt::format(" --pin DB{0}=PD{0}", line);
  avr.report("sbn1661g_gpio.elf --board uno -d sbn1661g-122x32 --strict --dots d.png " + wiring);
  // The third column is 900 + 835 256ths high: rows 10 to 16, each added to its byte by a read.
  const Image dots = read_png(avr.path("d.png"));
  CHECK(joined(art(dots, {2, 8, 1, 10}), "") == "..#######.");
  CHECK(art(dots, {0, 16, 122, 1})[0] == std::string(122, '#'));
}

TEST_CASE("firmware sleeps until an ST7789V's TE interrupts it") {
  NEEDS_AVR();
  const Avr avr;
  avr.make("st7789v_spi");
  const std::string arguments =
      "st7789v_spi.elf --board uno -d st7789v-240x320 --pin CS=10 --pin DC=9 --pin RESET=8 --dots "
      "d.png";
  const auto report = avr.report(arguments + " --pin TE=2 --strict --set io=3.3");
  CHECK(report["findings"].empty());
  CHECK(read_png(avr.path("d.png")).at(239, 300) == Rgb{255, 255, 255});
  avr.report(arguments);
  CHECK(read_png(avr.path("d.png")).at(0, 300) == Rgb{0, 0, 0});
}

TEST_CASE("avr-libc's stdiodemo polls the busy flag and greets the world") {
  NEEDS_AVR();
  const std::string demo = "/usr/share/doc/avr-libc/examples/stdiodemo";
  SKIP_UNLESS(std::filesystem::exists(demo + "/stdiodemo.c"),
              "this system strips packages' documentation");
  const Avr avr;
  REQUIRE(avr.run("cp " + demo + "/* . && { gunzip -q *.gz; make -s stdiodemo.elf; }").status == 0);
  const auto report = avr.report(
      "stdiodemo.elf --mcu atmega16 --clock 1MHz -d hd44780-16x2 --for 1s --pin RS=PA6 --pin "
      "RW=PA4 "
      "--pin E=PA5 --pin DB4=PA0 --pin DB5=PA1 --pin DB6=PA2 --pin DB7=PA3");
  CHECK(report["text"][0] == "Hello world!    ");
  CHECK(report["serial"] == "Enter command: ");
  CHECK(entry_for(report["margins"], "st7066u.tDDR")["count"] > 20);
}

TEST_CASE("a scenario runs firmware until a text shows, or its time is up") {
  NEEDS_AVR();
  const Avr avr;
  avr.make("st7032_wire");
  const std::string start =
      "display: st7032-16x2\nfirmware: {file: st7032_wire.elf, board: uno}\nsteps:\n";
  avr.write("soon.yaml",
            start + "- until: {text: [Battery 3.71 V, charging], serial: ready, timeout: 10s}\n");
  avr.write("late.yaml", start + "- until: {text: Battery 3.71 V, timeout: 100ms}\n");
  const auto soon = nlohmann::json::parse(avr.run("lcdsim run soon.yaml --json -").out);
  CHECK(soon["passed"] == true);
  CHECK(soon["duration_ns"] < 300e6);
  const Finished late = avr.run("lcdsim run late.yaml");
  CHECK(late.status == 1);
  CHECK_HAS(late.out, "late.yaml:4: expectation failed: row 1 at 100.000 ms");
}

TEST_CASE("firmware on the wrong pin fails, and the report has its wiring") {
  NEEDS_AVR();
  const Avr avr;
  avr.make("rw1063_spi");
  const auto report = avr.report(
      "rw1063_spi.elf --board uno -d rw1063-8x2 --pin RS=PB1 --pin CS=PD7 --for 100ms", 1);
  CHECK_HAS(entry_for(report["findings"], "rw1063.no-traffic")["message"],
            "CS never became an output (wired as CS=PD7)");
  CHECK(report["wiring"] ==
        nlohmann::json{{"RS", "PB1"}, {"CS", "PD7"}, {"SCL", "PB5"}, {"SDA", "PB3"}});
}

TEST_CASE("the example firmware passes at the corners") {
  NEEDS_AVR();

  for (const std::string& arguments : Names{
           fmt::format("st7066u_gpio.elf {}", keypad_shield),
           "st7032_wire.elf --board uno -d st7032-16x2",
           "rw1063_spi.elf --board uno -d rw1063-8x2 --pin CS=PB2 --pin RS=PB1",
           "st7789v_spi.elf --board uno -d st7789v-240x320", "menu.elf --board uno -d st7066u-16x2",
           "sbn1661g_gpio.elf --board uno -d sbn1661g-122x32 --pin E1=PB2"}) {
    CHECK(Avr().report("--corners --strict --for 500ms $BUILD/firmware/" + arguments)["passed"] ==
          true);
  }
}

}  // namespace lcdsim::test
