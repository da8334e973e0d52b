#pragma once

#include <cmath>

#include <nlohmann/json.hpp>

#include "support/rigs.hpp"
#include "support/shell.hpp"

/// Skips a test that needs an AVR compiler and the firmware runner.
#define NEEDS_AVR() \
  SKIP_UNLESS(LCDSIM_FIRMWARE&& has_program("avr-gcc"), "no avr-gcc, or no firmware runner")

namespace lcdsim::test {

constexpr const char* keypad_shield =
    "--board uno -d st7066u-16x2 --pin RS=8 --pin E=9 --pin DB4=4 --pin DB5=5 --pin DB6=6 --pin "
    "DB7=7";

/// A display that is wired to nothing.
constexpr const char* no_display =
    " -d st7032-16x2 --pin SDA=high --pin SCL=high --allow no-traffic";
/// A display whose RS and E are PB0 and PB1, as a probe on those pins.
constexpr const char* probed =
    " -d st7066u-16x2 --pin RS=PB0 --pin E=PB1 --pin DB4=0 --pin DB5=0 --pin DB6=0 --pin DB7=0 "
    "--allow 'st7066u.*' --vcd v.vcd";

/// A folder in which firmware is built with the examples' Makefile, and run.
class Avr : public Shell {
 public:
  /// `name` is an example's, or that of a .c or .ino file written here.
  void make(const std::string& name, const std::string& variables = {}) const {
    const Finished made = run(fmt::format(
        "make -s -f $SOURCE/scenarios/firmware/Makefile OUT=. ./{}.elf {}", name, variables));
    INFO(made.err);
    REQUIRE(made.status == 0);
  }

  static std::string variables_for(const std::string& board) {
    return board == "uno" ? ""
                          : fmt::format("MCU={} VARIANT={}",
                                        board == "mega" ? "atmega2560" : "atmega32u4", board);
  }

  /// Builds `body` as main() of f.elf.
  void compile(const std::string& body, const std::string& before = {},
               const std::string& mcu = "atmega328p") const {
    write("f.c",
          "#include <avr/interrupt.h>\n#include <avr/sleep.h>\n#include <util/delay.h>\n#include "
          "<util/twi.h>\n" +
              before + "\nint main(void) {" + body + "}\n");
    const Finished made =
        run("avr-gcc -std=gnu11 -Os -gdwarf-2 -DF_CPU=16000000UL -o f.elf f.c -mmcu=" + mcu);
    INFO(made.err);
    REQUIRE(made.status == 0);
  }

  /// Runs `body`, in which EXPECT() checks a condition on the simulated chip.
  void check(const std::string& body, const std::string& before = {},
             const std::string& options = {}, const std::string& mcu = "atmega328p") const {
    compile(body + "\nfinished();", self_check + before, mcu);
    check_finishes("f.elf --clock 16MHz " + options);
  }

  /// The same for a sketch's setup(), on an uno, a mega or a leonardo.
  void check_sketch(const std::string& board, const std::string& body,
                    const std::string& before = {}, const std::string& options = {}) const {
    write(board + ".ino",
          fmt::format(
              "#include <Arduino.h>\n{}{}\nvoid setup() {{{}\nfinished();}}\nvoid loop() {{}}\n",
              self_check, before, body));
    make(board, variables_for(board));
    check_finishes(fmt::format("{0}.elf --board {0} {1}", board, options));
  }

  /// The changes of a pin in the file v.vcd: the time in nanoseconds, and the new level.
  std::vector<std::pair<double, char>> changes(const std::string& pin) const {
    std::vector<std::pair<double, char>> found;
    std::string code;
    double time = 0, unit = 0;
    for (const std::string& line : split(read("v.vcd"), '\n')) {
      const Names words = split(line, ' ');
      if (words.size() > 4 && words[0] == "$var" && words[4] == pin && code.empty())
        code = words[3];
      if (starts_with(line, "$timescale")) unit = in_ns(parse_time(words[1] + words[2]));
      if (starts_with(line, "#")) time = std::stod(line.substr(1)) * unit;
      if (time > 0 && line.size() > 1 && line.substr(1) == code) found.emplace_back(time, line[0]);
    }
    return found;
  }

  /// The times between them, in cycles of 16 MHz.
  std::vector<double> cycles_between_changes(const std::string& pin) const {
    const auto all = changes(pin);
    std::vector<double> cycles;
    for (std::size_t index = 1; index < all.size(); ++index)
      cycles.push_back(std::round((all[index].first - all[index - 1].first) / 6.25) / 10);
    return cycles;
  }

  nlohmann::json report(const std::string& arguments, int status = 0) const {
    const Finished ran = run("lcdsim firmware --json - " + arguments);
    INFO(ran.err);
    REQUIRE(ran.status == status);
    return nlohmann::json::parse(ran.out);
  }

 private:
  /// Both ways out are a crash, whose report says where. That needs no working peripheral.
  static constexpr const char* self_check = R"(
#define EXPECT(condition) if (!(condition)) *(volatile char*)0x7000 = 0
__attribute__((noinline)) static void finished(void) { *(volatile char*)0x7000 = 0; }
)";

  void check_finishes(const std::string& arguments) const {
    const bool names_display = arguments.find("-d ") != std::string::npos;
    const auto failures = report(arguments + (names_display ? "" : no_display), 1)["failures"];
    INFO(run("cat -n f.c *.ino | grep -a EXPECT").out);
    REQUIRE(failures.size() == 1);
    CHECK_HAS(failures[0]["got"], " in finished");
  }
};

inline nlohmann::json entry_for(const nlohmann::json& list, const std::string& rule) {
  for (const auto& entry : list) {
    if (entry["rule"] == rule) return entry;
  }
  FAIL("no " << rule << " in " << list.dump());
  return {};
}

}  // namespace lcdsim::test
