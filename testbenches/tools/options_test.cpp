// An option is one row of a table. The programs named longer_* have one more: see
// one_more_option.cmake.

#include "frontends/viewer/xvfb.hpp"
#include "support/user_files.hpp"

namespace lcdsim::test {
namespace {

/// Its RAM starts as noise, which the seed decides.
const std::string noisy = "display: sbn1661g-122x32\nsteps: [command: 0xAF]\n";

/// A C program that prints the start of that RAM.
std::string noise_in_c(const Shell& shell, const std::string& library,
                       const std::string& settings) {
  shell.write("noise.c", R"(#include <lcdsim/lcdsim.h>
#include <stdio.h>
int main(int argc, char** argv) {
  lcdsim_display* lcd = lcdsim_open("st7789v-240x320", argv[argc - 1]);
  uint32_t words[2];
  if (lcd == NULL || lcdsim_ram(lcd, "ram", 0, words, 2) != LCDSIM_OK) return puts(lcdsim_error());
  printf("noise %x %x", words[0], words[1]);
  lcdsim_close(lcd);
})");
  return shell
      .run(fmt::format("cc $SANITIZE noise.c -I$BUILD/include/lcdsim_lcdsim -L$BUILD -l{} "
                       "-Wl,-rpath,$BUILD && ./a.out '{}'",
                       library, settings))
      .out;
}

}  // namespace

TEST_CASE("a new row is an option of the command line and of scenarios") {
  const Shell shell;
  shell.write("plain.yaml", noisy);
  shell.write("dice.yaml", noisy + "dice: 7\n");
  const auto dots = [&](const std::string& command) {
    return shell.run(command + " --dots -").out;
  };
  const std::string wanted = dots("lcdsim run plain.yaml --set seed=7");
  CHECK(dots("lcdsim run plain.yaml") != wanted);
  CHECK(dots("longer_program run plain.yaml --dice 7") == wanted);
  CHECK(dots("longer_program run dice.yaml") == wanted);
  CHECK_HAS(shell.run("longer_program firmware --help").out, "the seed, for gamblers");
  user::check_refused(shell.run("lcdsim run plain.yaml --dice 7"), "unknown option '--dice'");
  user::check_refused(shell.run("lcdsim run dice.yaml"), "'dice'");
}

TEST_CASE("a new row is a setting of the C API") {
  const Shell shell;
  const std::string wanted = noise_in_c(shell, "lcdsim", "seed=7");
  CHECK_HAS(wanted, "noise ");
  CHECK(noise_in_c(shell, "lcdsim", "") != wanted);
  CHECK(noise_in_c(shell, "longer_lcdsim", "dice=7") == wanted);
  CHECK_HAS(noise_in_c(shell, "lcdsim", "dice=7"), "unknown option 'dice'");
}

TEST_CASE("a new row is kept in a saved scenario") {
  NEEDS_XVFB();
  SKIP_UNLESS(LCDSIM_VIEWER && std::filesystem::exists(build_folder / "firmware/menu.elf") &&
                  LCDSIM_FIRMWARE,
              "no viewer or no firmware");
  const Shell shell;
  const Finished driven = under_xvfb(shell, R"sh(
launch longer_program firmware $BUILD/firmware/menu.elf --board uno -d st7066u-16x2 --dice 7 --live \
  --set allow=st7066u.tAS --set allow=st7066u.tAH
retry reached 1; xdotool key w; retry test -f lcdsim-1.yaml; quit)sh");
  INFO(driven.err);
  CHECK_HAS(shell.read("lcdsim-1.yaml"), "\ndice: 7\n");
  CHECK_HAS(shell.read("lcdsim-1.yaml"), "allow: [st7066u.tAS, st7066u.tAH]");
  CHECK(shell.run("longer_program run lcdsim-1.yaml").status == 0);
}

TEST_CASE("a new row is in the schema and the man page") {
  const Shell shell;
  const auto schema =
      user::Json::parse(shell.run("longer_option_docs $SOURCE/docs/scenario.schema.json").out);
  CHECK(schema.at("properties").at("dice").at("description") == "the seed, for gamblers");
  CHECK_HAS(shell.run("longer_option_docs $SOURCE/tools/program/lcdsim.1.in").out, "\\-\\-dice");
}

TEST_CASE("the schema is as tools/update-docs writes it") {
  CHECK(Shell().run("lcdsim_option_docs $SOURCE/docs/scenario.schema.json").out ==
        read_file(source_folder / "docs/scenario.schema.json"));
}

TEST_CASE("an option is spelt alike wherever it is given") {
  const Shell shell;
  shell.write("plain.yaml", noisy);
  for (const auto& [name, value] :
       {std::pair{"strict", "yes"}, {"strict", "off"}, {"start-up-vdd", "3.3"}}) {
    INFO(name << "=" << value);
    shell.write("keyed.yaml", fmt::format("{}{}: {}\n", noisy, name, value));
    CHECK(shell.run("lcdsim run keyed.yaml").err.empty());
    CHECK(shell.run(fmt::format("lcdsim run plain.yaml --{}={}", name, value)).err.empty());
    CHECK_HAS(noise_in_c(shell, "lcdsim", fmt::format("{}={}", name, value)), "noise ");
  }
}

TEST_CASE("an empty variable of a script stands for the default, but not for a display's option") {
  const Shell shell;
  shell.write("a.yaml", user::passing);
  CHECK(shell.run("lcdsim run a.yaml --timeout '' --shard ''").status == 0);
  user::check_refused(shell.run("lcdsim run a.yaml --vdd ''"), "--vdd");
}

TEST_CASE("a flag's value overrides a scenario's, or is refused") {
  const Shell shell;
  shell.write("a.yaml",
              "display: st7066u-16x2\nstrict: yes\nsteps: [init, command: 0xA8, data: 0]");
  CHECK(shell.run("lcdsim run a.yaml").status == 1);
  CHECK(shell.run("lcdsim run a.yaml --strict=no").status == 0);
  user::check_refused(shell.run("lcdsim run a.yaml --strict=maybe"), "--strict");
}

TEST_CASE("a bad C setting is named, with the nearest of all settings") {
  const Shell shell;
  CHECK_HAS(noise_in_c(shell, "lcdsim", "stirct=yes"), "did you mean 'strict'?");
  CHECK_HAS(noise_in_c(shell, "lcdsim", "reprot"), "did you mean 'report'?");
  CHECK_HAS(shell.run("LCDSIM_SETTINGS=for=10 ./a.out ''").out, "LCDSIM_SETTINGS: for: '10'");
}

TEST_CASE("a bad option's JUnit report names the scenario") {
  const Shell shell;
  shell.write("a.yaml", user::passing);
  user::check_refused(shell.run("lcdsim run a.yaml --timeout x --junit j.xml"), "--timeout");
  CHECK_HAS(shell.read("j.xml"), "name=\"a.yaml\"");
}

TEST_CASE("a monitor takes LCDSIM_SETTINGS, and says what it leaves out") {
  const Shell shell;
  const Finished ran =
      shell.run("LCDSIM_SETTINGS='log=traffic vdd=3' $BUILD/examples/systemc_monitor");
  CHECK(ran.status == 0);
  CHECK_HAS(shell.read("traffic"), "data 39h '9'");
  CHECK_HAS(ran.out, "a monitor takes neither the display's settings");
}

}  // namespace lcdsim::test
