#pragma once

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

/// A folder in which firmware is built with the examples' Makefile, and run.
class Avr : public Shell {
 public:
  /// `name` is an example's, or that of a .c or .ino file written here.
  void make(const std::string& name) const {
    const Finished made =
        run(fmt::format("make -s -f $SOURCE/scenarios/firmware/Makefile OUT=. ./{}.elf", name));
    INFO(made.err);
    REQUIRE(made.status == 0);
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

  nlohmann::json report(const std::string& arguments, int status = 0) const {
    const Finished ran = run("lcdsim firmware --json - " + arguments);
    INFO(ran.err);
    REQUIRE(ran.status == status);
    return nlohmann::json::parse(ran.out);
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
