// What a CI job relies on: its inputs stay, and its reports are true.

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/frontends/core/files/png.hpp>

#include "support/user_files.hpp"

namespace lcdsim::test::user {
namespace {

const std::string blank_wanted =
    "display: sbn1661g-122x32\nexpect: {dots: menu.png}\nsteps: [init, chip: 1, data: ";
const std::string blank = encode_png(Image(122, 32, dot_off));

double seconds_in(const std::string& junit) {
  return std::stod(junit.substr(junit.find("time=\"", junit.find("<testcase")) + 6));
}

}  // namespace

TEST_CASE("an output never replaces a file that is plainly an input") {
  const Shell shell;
  shell.write("z.yaml", passing);
  const struct {
    std::string name, bytes, option, what;
  } cases[] = {{"a.yaml", passing, "--junit", "a scenario"},
               {"scenario", "# The menu\n" + passing, "--json", "a scenario"},
               {"app.elf", "\177ELF\1\1", "--html", "firmware"},
               {"app.hex", ":00000001FF\n", "--log", "firmware"},
               {"bus.csv", csv(), "--junit", "a capture"},
               {"bus.vcd", vcd(), "--vcd", "a capture"},
               {"bus.sr", zipped({{"metadata", "x"}}), "--png", "a capture"},
               {"menu.png", blank, "--junit", "an image"}};
  for (const auto& [name, bytes, option, what] : cases) {
    shell.write(name, bytes);
    check_refused(shell.run(fmt::format("lcdsim run {} {} z.yaml", option, name)),
                  fmt::format("{}: is {}, which {} would replace", name, what, option));
    // Nor does the report of a command that lacks its scenario.
    CHECK(shell.run(fmt::format("lcdsim run {} {}", option, name)).status == 2);
    CHECK(shell.read(name) == bytes);
  }
}

TEST_CASE("an output replaces an earlier one, unless the scenario reads that") {
  const Shell shell;
  shell.write("a.yaml", passing);
  const std::string all =
      "lcdsim run a.yaml --json j.yaml --junit u --html h --vcd v --log l.csv --png p --dots d "
      "--record r";
  CHECK(shell.run(all + " && " + all).status == 0);

  const std::string waveform = shell.read("v");
  shell.write("b.yaml", "display: st7066u-16x2\ncapture: v\n");
  check_refused(shell.run("lcdsim run b.yaml --vcd ./v"), "is read by the scenario");
  CHECK(shell.read("v") == waveform);
  shell.write("menu.png", blank);
  shell.write("c.yaml", blank_wanted + "0]");
  check_refused(shell.run("lcdsim run c.yaml --png menu.png"), "is read by the scenario");
  CHECK(shell.run("lcdsim run c.yaml --dots menu.png").status == 0);
}

TEST_CASE("a stale passing report never outlives a failed run") {
  const Shell shell;
  shell.write("a.yaml", passing);
  shell.write("bad.yaml", "display: nothing");
  shell.write("endless.yaml", endless);
  const std::string run = "lcdsim run --json=json --junit junit --html link ";
  const char* const killed =
      "endless.yaml & while kill -0 $! && [ -e html ]; do sleep 0.01; done; kill -9 $!; wait "
      "$!";
  shell.run("ln -s html link");
  for (const std::string ending :
       {"bad.yaml", "missing.yaml", "a.yaml --strickt", "", "a.yaml --png no/such.png",
        "a.yaml bad.yaml --filter none", killed}) {
    INFO(ending);
    REQUIRE(shell.run(run + "a.yaml && test -s html").status == 0);
    CHECK(shell.run(run + ending).status != 0);
    CHECK(shell.read("json").empty());
    CHECK(shell.read("html").empty());
    if (ending == killed) {
      CHECK(shell.read("junit").empty());
    } else {
      CHECK_HAS(shell.read("junit"), R"(tests="1" failures="0" errors="1")");
    }
  }
}

TEST_CASE("JUnit elements carry their text, file and real time") {
  const Shell shell;
  shell.write("bad/a.yaml", "display: nothing");
  shell.write("slow/a.yaml", endless);
  for (const std::string place : {"", "/a.yaml"}) {
    shell.run("lcdsim run --junit junit bad" + place);
    CHECK_HAS(shell.read("junit"), R"(name="bad/a.yaml" file="bad/a.yaml")");
    CHECK_HAS(shell.read("junit"), "\">bad/a.yaml:1: unknown display");
    shell.run("lcdsim run --junit junit --timeout 200ms slow" + place);
    CHECK_HAS(shell.read("junit"), R"(file="slow/a.yaml")");
    CHECK_HAS(shell.read("junit"), R"(<failure message="timed out)");
    CHECK(shell.read("junit").find("\"></failure>") == std::string::npos);
    CHECK(seconds_in(shell.read("junit")) >= 0.199);
  }
}

TEST_CASE("a time-out covers input that never comes") {
  const Shell shell;
  shell.write("capture", vcd());
  shell.run("mkfifo pipe");
  // The shell holds the pipe open, and so it has no end.
  for (const std::string command : {"lcdsim run pipe", "exec 3<>pipe; lcdsim run - <&3",
                                    "exec 3<>pipe; lcdsim replay - -d hd44780-16x2 <&3"}) {
    const Finished finished = shell.run(command + " --timeout 50ms --junit junit");
    CHECK(finished.status == 1);
    CHECK_HAS(finished.err, "timed out after 50 ms");
    CHECK_HAS(shell.read("junit"), R"(failures="1")");
    CHECK(seconds_in(shell.read("junit")) >= 0.05);
  }
  // What has come by then is replayed.
  const Json run = report(
      shell, "exec 3<>pipe; cat capture >&3; lcdsim replay - -d hd44780-16x2 --timeout 50ms <&3",
      1);
  CHECK(run.at("timed_out") == true);
}

TEST_CASE("workers end with their parent") {
  const Shell shell;
  shell.write("t/endless.yaml", endless);
  // The pipe ends when the last process that has it does.
  CHECK(shell
            .run(R"(mkfifo pipe; lcdsim run t >pipe & parent=$!; exec 3<pipe
until read -r worker </proc/$parent/task/$parent/children; test -n "$worker"; do sleep 0.01; done
kill -9 $parent; timeout 20 cat <&3 || { kill -9 $worker; false; })")
            .status == 0);
}

TEST_CASE("a golden mismatch is reported even if its images cannot be written") {
  const Shell shell;
  shell.write("menu.png", blank);
  shell.write("a.yaml", blank_wanted + "1]");
  const Json run = report(shell, "lcdsim run a.yaml --diffs a.yaml/diffs", 1);
  CHECK_HAS(run.at("failures").at(0).at("got"), "1 different dot");
  CHECK_HAS(run.at("failures").at(0).at("got"), "cannot be written");
}

TEST_CASE("the images of mismatches with equal names do not collide") {
  const Shell shell;
  for (const int byte : {1, 3, 7}) {
    shell.write(fmt::format("t/{}/menu.png", byte), blank);
    shell.write(fmt::format("t/{}/a.yaml", byte), fmt::format("{}{}]", blank_wanted, byte));
  }
  for (int repeat = 0; repeat < 2; ++repeat) {
    const Json runs = report(shell, "lcdsim run t -j 3 --diffs diffs", 1).at("runs");
    for (int index = 0; index < 3; ++index) {
      const std::string got = runs.at(index).at("failures").at(0).at("got");
      const Image diff = read_png(shell.path(got.substr(got.find("diffs/"))).string());
      CHECK(std::count(diff.pixels.begin(), diff.pixels.end(), Rgb{255, 0, 0}) == index + 1);
    }
    CHECK(shell.run("ls diffs/*.diff.png").out ==
          "diffs/menu-2.diff.png\ndiffs/menu-3.diff.png\ndiffs/menu.diff.png\n");
  }
}

TEST_CASE("under GitHub Actions, findings are annotations at their source lines") {
  const Shell shell;
  shell.write("t/a,b.yaml",
              "display: st7066u-16x2\nsteps:\n  - init\n  - pace: 2us\n  - text: 100%\n");
  shell.write("t/bad.yaml", "\ndisplay: nothing");
  shell.write("t/wrong.yaml", failing);
  const std::string in_job =
      "export GITHUB_ACTIONS=true GITHUB_WORKSPACE=$PWD; cd t; lcdsim run 2>&1 ";
  const std::map<std::string, std::string> annotations = {
      {"a,b.yaml", "\n::error file=t/a%2Cb.yaml,line=5,title=st7066u.busy in "},
      {"bad.yaml", "\n::error file=t/bad.yaml,line=2,title="},
      {"wrong.yaml", "\n::error file=t/wrong.yaml,line=5,title=failed expectation in "}};
  for (const auto& [file, annotation] : annotations) {
    CHECK_HAS(shell.run(in_job + file).out, annotation);
    CHECK_HAS(shell.run(in_job + ".").out, annotation);
  }
  CHECK_HAS(shell.run(in_job + "wrong.yaml").out, "%0Awanted: ");
  shell.write("t/note.yaml", "{display: st7789v-240x320, steps: [init]}");
  const std::string noted = shell.run(in_job + "note.yaml").out;
  CHECK_HAS(noted, "note: uninitialised RAM");
  CHECK(noted.find("title=") == std::string::npos);
  CHECK(shell.run("lcdsim run t").out.find("::") == std::string::npos);

  shell.write("t/text.yaml", replaced(passing, "text: Hi\n", "text: '##[error]x'\n"));
  const std::string out = shell.run(in_job + "text.yaml").out;
  REQUIRE(starts_with(out, "::stop-commands::"));
  const std::string token = out.substr(17, out.find('\n') - 17);
  CHECK(out.find("##[error]") < out.find("\n::" + token + "::\n"));
}

}  // namespace lcdsim::test::user
