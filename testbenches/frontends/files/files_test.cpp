#include <lcdsim/buses/core/error.hpp>
#include <lcdsim/frontends/core/files/output.hpp>
#include <lcdsim/frontends/core/files/png.hpp>
#include <lcdsim/frontends/core/files/text.hpp>

#include "support/user_files.hpp"

namespace lcdsim::test::user {

TEST_CASE("captures and scenarios are read in any Unicode encoding, gzipped or from a pipe") {
  const char* const filters[] = {
      "cat",
      "gzip",
      R"((printf '\xef\xbb\xbf'; cat))",
      R"((printf '\xff\xfe'; iconv -f UTF-8 -t UTF-16LE))",
      R"((printf '\xfe\xff'; iconv -f UTF-8 -t UTF-16BE))",
      "iconv -f UTF-8 -t UTF-16LE",
      R"(sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16 | gzip)",
      R"(tr '\n' '\r')",
  };
  // Long enough for characters to straddle the blocks in which a file is read.
  const std::string remark = "# a" + repeated("😀", 20'000) + "\n";
  const std::array captures{csv() + remark, vcd()};
  for (const std::string filter : filters) {
    INFO(filter);
    for (const std::string& text : captures)
      check_says_hi(text, "cat capture | " + filter + " | lcdsim replay - -d hd44780-16x2");
    const Shell shell;
    shell.write("plain", replaced(passing, "Hi", "5円") + remark);
    CHECK(row(report(shell, "cat plain | " + filter + " >saved.yaml; lcdsim run saved.yaml"), 0) ==
          "5円");
  }
}

TEST_CASE("gzip that is cut off is replayed up to there, and damaged gzip is refused") {
  const Shell shell;
  shell.write("plain", vcd());
  const Json run = report(shell, "gzip <plain | head -c -8 >capture; " + replay);
  CHECK(row(run, 0) == "Hi");
  CHECK_HAS(run.at("input_warnings").dump(), "cut off");
  check_refused(shell.run("printf checksum >>capture; " + replay), "capture: cannot be read");
}

TEST_CASE("a scenario in gzip that is cut off is refused, since it may lack its expectations") {
  const Shell shell;
  shell.write("plain", passing);
  check_refused(shell.run("gzip <plain | head -c -8 >cut.yaml; lcdsim run cut.yaml"),
                "cut.yaml: is cut off");
}

TEST_CASE("a file that cannot be a capture is refused by name") {
  const Shell shell;
  check_refused(shell.run(replay), "capture: cannot be read: No such file");
  check_refused(shell.run("mkdir capture; " + replay), "capture: is a folder");
  check_capture_refused(" \n", "capture: is empty");
  check_capture_refused(std::string("<KINGST>\0\0\1", 11), "export it as VCD or CSV");
  check_capture_refused("Dear reader,\nthis is a letter.\n", "capture: is not a VCD");
  check_capture_refused(std::string(2 << 20, '0'), "capture: has a line longer than 1 MiB");
}

TEST_CASE("an output file replaces the old one only when it is complete") {
  const Shell shell;
  const std::string path = shell.write("report", "old");
  const auto open_files = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
  };
  const auto open_before = open_files();
  {
    OutputFile abandoned(path);
    abandoned.write(std::string(100'000, 'x'));
  }
  CHECK(open_files() == open_before);
  CHECK(shell.read("report") == "old");
  CHECK(shell.run("ls").out == "report\n");
  shell.run("ln -s report link");
  write_file(shell.path("link").string(), "new");
  CHECK(shell.read("report") == "new");
}

TEST_CASE("a full disk is an error for every output") {
  SKIP_UNLESS(std::filesystem::exists("/dev/full"), "there is no /dev/full");
  const Shell shell;
  shell.write("a.yaml", passing);
  for (const std::string option :
       {"a.yaml --json", "a.yaml --junit", "a.yaml --html", "a.yaml --vcd", "a.yaml --log",
        "a.yaml --png", "a.yaml --dots", "a.yaml --record", "a.yaml >", ". -q --junit", ". >"}) {
    INFO(option);
    check_refused(shell.run("lcdsim run " + option + " /dev/full"), "cannot be written");
  }
}

TEST_CASE("a run that ends in bad input or a failed write leaves no part of its outputs") {
  const Shell shell;
  shell.write("capture", vcd() + "#1\n");
  shell.write("a.yaml", passing);
  shell.write("out/old", "old");
  check_refused(shell.run(replay + "--vcd out/old --log out/log --json out/json"), "backwards");
  check_refused(shell.run("ulimit -f 1; lcdsim run a.yaml --html out/old"),
                "out/old: cannot be written");
  check_refused(shell.run("lcdsim run a.yaml --json out/json --png none/png"),
                "none/png: cannot be written");
  CHECK(shell.run("ls out").out == "old\n");
  CHECK(shell.read("out/old") == "old");
}

TEST_CASE("a PNG comes back as it was written, unless it is damaged or too large") {
  const Shell shell;
  Image image(3, 2, {1, 2, 3});
  image.at(2, 1) = {255, 128, 0};
  const std::string bytes = encode_png(image);
  CHECK((read_png(shell.write("a.png", bytes)) == image));
  CHECK_THROWS_AS(read_png(shell.write("a.png", bytes.substr(0, bytes.size() - 20))), InputError);
  CHECK_THROWS_AS(read_png(shell.write("a.png", "GIF89a")), InputError);
  CHECK_NOTHROW(read_png(shell.write("a.png", encode_png(Image(4096, 1)))));
  CHECK_THROWS_AS(read_png(shell.write("a.png", encode_png(Image(4097, 1)))), InputError);
}

TEST_CASE("bytes that are not printable UTF-8 are spelt out") {
  const std::pair<const char*, const char*> cases[] = {
      {"5 µs 円 😀\n", "5 µs 円 😀\n"},      {"\x1b[2J\r\x7f", R"(\x1b[2J\x0d\x7f)"},
      {"\xc2\x9b", R"(\xc2\x9b)"},         {"\xc0\xaf", R"(\xc0\xaf)"},
      {"\xed\xa0\x80", R"(\xed\xa0\x80)"}, {"\xe5\x86", R"(\xe5\x86)"}};
  for (const auto& [text, shown] : cases) CHECK(printable(text) == shown);
}

}  // namespace lcdsim::test::user
