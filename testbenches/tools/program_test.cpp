#include "support/user_files.hpp"

namespace lcdsim::test::user {

TEST_CASE("the program and each command explain themselves") {
  const Shell shell;
  const std::pair<std::string, const char*> cases[] = {
      {"--help", "Exit status"},
      {"--version", "lcdsim "},
      {"run --help", "--shard"},
      {"replay --help", "--sample-rate"},
      {"firmware --help", "--mcu"},
      {"list", "MCCOG21605C6W"},
      {"list mc20805a6w", "rw1063-8x2"},
      {"explain", "st7066u.busy"},
      {"explain st7066u.busy", "busy flag"},
  };
  for (const auto& [arguments, part] : cases) {
    const Finished finished = shell.run("lcdsim " + arguments);
    CHECK(finished.status == 0);
    CHECK_HAS(finished.out, part);
    CHECK(finished.err.empty());
  }
  const Finished bare = shell.run("lcdsim");
  CHECK(bare.status == 2);
  CHECK_HAS(bare.err, "replay");
}

TEST_CASE("the manual names every option of every command") {
  const Shell shell;
  const Finished missing = shell.run(R"(
for command in run replay firmware view explain; do lcdsim $command --help; done |
  grep -o -- '--[a-z][a-z0-9-]*' | sort -u >options
for option in $(cat options); do grep -q -- "$option[ \`]" "$SOURCE/docs/commands.md" || echo $option; done)");
  CHECK_HAS(shell.read("options"), "--shard");
  CHECK(missing.out == "");
}

TEST_CASE("a slip on the command line gives status 2 and says what was meant") {
  const Shell shell;
  shell.write("a.yaml", passing);
  shell.write("typo.yaml", "dispaly: st7066u-16x2\nsteps: [init]");
  shell.write("a.vcd", vcd());
  const std::string play = "replay a.vcd -d hd44780-16x2 ";
  const std::pair<std::string, const char*> cases[] = {
      {"run typo.yaml", "did you mean 'display'?"},
      {"rnu a.yaml", "unknown command 'rnu'; did you mean 'run'?"},
      {"run a.yaml --jsn x", "unknown option '--jsn'; did you mean '--json'?"},
      {"run a.yaml --json --strict", "needs a file's name; got '--strict'"},
      {"run a.yaml --vdd 3,3", "on the command line, --vdd: '3,3' is not a voltage"},
      {"run a.yaml --jobs 0", "--jobs"},
      {"run", "scenario is required"},
      {"run b.yaml", "b.yaml: cannot be read"},
      {"run a.vcd", "a.vcd: is a capture, not a scenario; use 'lcdsim replay'"},
      {"replay a.vcd", "--display is required"},
      {"replay a.vcd -d hd4478-16x2", "did you mean 'hd44780-16x2'?"},
      {play + "--bus spi", "--bus: hd44780-16x2 has no bus 'spi'; choose from parallel, pcf8574"},
      {play + "--vdd 12", "--vdd: hd44780-16x2 runs on 2.7 V to 5.5 V"},
      {play + "--osc slo", "--osc: unknown oscillator corner 'slo'; did you mean 'slow'?"},
      {play + "--powered-for 40", "--powered-for: '40' is not a time"},
      {play + "--sample-rate fast", "--sample-rate: 'fast' is not a frequency"},
      {play + "--allow bsy", "--allow: unknown rule 'bsy'"},
      {play + "--set rom", "--set takes NAME=VALUE"},
      {play + "--set rom=B", "--set rom: rom cannot be 'B'"},
      {"explain st7066u.bsy", "did you mean 'st7066u.busy'?"},
      {"list st7032-16x3", "did you mean 'st7032-16x2'?"},
  };
  for (const auto& [arguments, message] : cases) {
    INFO(arguments);
    check_refused(shell.run("lcdsim " + arguments), message);
  }
}

TEST_CASE("an output never takes the place of the input or of another output") {
  const Shell shell;
  shell.write("capture", vcd());
  for (const char* options : {"--vcd ./capture", "--json out --log out", "--json - --log -"})
    check_refused(shell.run(replay + options), "is named twice");
  CHECK(shell.read("capture") == vcd());
  CHECK(shell.run(replay + "--json /dev/null --log /dev/null").status == 0);
}

TEST_CASE("the exit status tells errors from warnings, unless an option says otherwise") {
  const Shell shell;
  // There is no DDRAM address 28h in two-line mode, and Clear Display takes 1.52 ms at 270 kHz.
  shell.write("warns.yaml", "display: st7066u-16x2\nsteps: [init, command: 0xa8]\n");
  shell.write("waits.yaml",
              "display: st7066u-16x2\nosc: slow\nsteps: [init, command: 1, pace: 2ms, text: H]\n");
  const std::pair<std::string, int> cases[] = {
      {"warns.yaml", 0},
      {"warns.yaml --strict", 1},
      {"warns.yaml --strict --allow ddram-address", 0},
      {"waits.yaml", 1},
      {"waits.yaml --at-the-pins", 1},
      {"waits.yaml --allow st7066u.busy", 0},
      {"waits.yaml --osc typ", 0},
      {"waits.yaml --osc 200kHz", 1},
  };
  for (const auto& [arguments, status] : cases) {
    INFO(arguments);
    const Finished finished = shell.run("lcdsim run --quiet " + arguments);
    CHECK(finished.status == status);
    CHECK(finished.out.empty() == (status == 0));
    CHECK(finished.err.empty());
  }
}

TEST_CASE("a plain run prints the screen and a verdict, and writes no file") {
  const Shell shell;
  shell.write("a.yaml", passing);
  const Finished finished = shell.run("lcdsim run a.yaml");
  CHECK_HAS(finished.out, "│Hi              │");
  CHECK_HAS(finished.out, "PASS");
  CHECK(shell.run("ls").out == "a.yaml\n");
  CHECK_HAS(shell.run("lcdsim run - --margins <a.yaml").out, "st7066u.tAS");
}

}  // namespace lcdsim::test::user
