#include "support/user_files.hpp"

namespace lcdsim::test::user {
namespace {

/// As a logic simulator dumps it. The inner scope has an alias of E, and another RS.
std::string simulated(const std::string& range, bool reversed) {
  std::string text = fmt::format(R"($date today $end
$timescale
  1us
$end
$scope module bench $end
$var reg 1 rs lcd_rs $end
$var reg 1 en lcd_en $end
$var wire 4 db data {} $end
$var real 64 vo volts $end
$var wire 1 sp spare $end
$scope module cpu $end
$var wire 1 en lcd_en $end
$var wire 1 r2 lcd_rs $end
$upscope $end
$upscope $end
$enddefinitions $end
$dumpvars
xsp 0r2 r4.98 vo bz db
$end
)",
                                 range);
  for (const auto& [at, rs, e, nibble] : says_hi()) {
    std::string bits = fmt::format("{:04b}", nibble);
    if (reversed) std::reverse(bits.begin(), bits.end());
    // IEEE 1364 drops leading zeros.
    bits.erase(0, std::min<std::size_t>(bits.find('1'), 3));
    text += fmt::format("#{} {}rs {}en b{} db zsp r5 vo\n", at, rs, e, bits);
  }
  return text;
}

}  // namespace

TEST_CASE("a VCD reads the same in any timescale and layout") {
  const std::pair<const char*, std::string> dumps[] = {
      {"1 us", vcd()},
      {"100 ns", vcd("100ns", 10)},
      {"1 ps", vcd("1 ps", 1'000'000)},
      {"10 fs", vcd("10 fs", 100'000'000)},
      {"CRLF", replaced(vcd(), "\n", "\r\n")},
      {"one line", replaced(vcd(), "\n", " ")},
      {"no last line feed", vcd().substr(0, vcd().size() - 1)},
      {"legacy code page",
       "$comment Pr\xFC"
       "fung $end\n" +
           replaced(vcd(), "top", "Ger\xE4t")},
      {"a comment among the changes", replaced(vcd(), "#5000\n", "$comment 1b $end\n#5000\n")},
      {"VHDL's weak levels", replaced(replaced(vcd(), "\n1b", "\nHb"), "\n0b", "\nLb")},
      {"a falling vector", simulated("[7:4]", false)},
      {"a rising vector", simulated("[4:7]", true)},
  };
  for (const auto& [name, text] : dumps) {
    INFO(name);
    CHECK(check_says_hi(text).at("resolution_ns") == 0);
  }
  check_says_hi(replaced(simulated("[7:4]", false), "data", "port"), replay + "--pin DB=port");
  check_says_hi(replaced(vcd(), "$timescale 1 us $end", ""), replay + "--time-unit 1us");
}

TEST_CASE("a VCD from sigrok has the resolution of its comment") {
  for (const std::string space : {" ", "\u00A0"}) {
    const auto comment = replaced("Acquisition with 6/8 channels at 500 kHz", " ", space);
    CHECK(check_says_hi("$comment " + comment + " $end\n" + vcd()).at("resolution_ns") == 2000);
  }
}

TEST_CASE("a data line that is x in a VCD is reported when it is strobed") {
  const Shell shell;
  shell.write("capture", vcd() + "#50000\nxc\n#50002\n1b\n#50004\n0b\n#50010\n");
  shell.run(replay + "--json report.json");
  CHECK_FALSE(finding(Json::parse(shell.read("report.json")), "st7066u.undefined-level").is_null());
}

TEST_CASE("$dumpoff is a gap, and no interval is measured across it") {
  const auto with_gap = [](const std::string& before, const std::string& after) {
    const Shell shell;
    // 38h, and then 0Ch. E is high for 500 ns, and the HD44780U needs 230 ns.
    shell.write("capture",
                "$timescale 1ns $end $var wire 1 r RS $end $var wire 1 e E $end\n"
                "$var wire 8 d DB [7:0] $end $enddefinitions $end\n"
                "#0 0r 0e b111000 d\n#1000 1e\n#1500 0e\n#99000 b1100 d\n" +
                    before + " $dumpoff xr xe bx d $end\n" + after + "\n#300000\n");
    const Json run = report(shell, replay);
    CHECK(run.at("findings").empty());
    CHECK(shell.run(replay + "--strict").status == 1);
    for (const Json& margin : run.at("margins")) {
      if (margin.at("rule") == "st7066u.tPW") CHECK(margin.at("worst_ns") == 500);
    }
    return run.at("input_warnings").dump();
  };
  CHECK_HAS(with_gap("#100000", "#200000 $dumpon 0r 1e b1100 d $end #200010 0e"),
            "has a gap from 0.100 ms to 0.200 ms ($dumpoff)");
  CHECK_HAS(with_gap("#100000 1e #100010", "#100020 $dumpon 0r 0e b1100 d $end"), "has a gap");
  // One that is never switched on again has only ended.
  CHECK(check_says_hi(vcd() + "$dumpoff xa xb $end\n").at("input_warnings").empty());
}

TEST_CASE("a bad VCD is refused with its line and the cause") {
  std::string many = "$timescale 1ns $end\n";
  for (int index = 0; index < 1600; ++index)
    many += fmt::format("$var wire 64 c{} v $end\n", index);
  // The second time stands on line 18.
  const auto with_second_time = [](const char* text) { return replaced(vcd(), "#5000\n", text); };
  const std::pair<std::string, const char*> cases[] = {
      {with_second_time("#6000\n"), "capture:25: time runs backwards, from #6000 to #5002"},
      {with_second_time("#99999999999999999999999\n"), "is past the longest run"},
      {with_second_time("#864000000001\n"), "capture:18: '#864000000001' is past the longest run"},
      {with_second_time("#-5\n"), "capture:18: '#-5' is not a time"},
      {with_second_time("1q\n"), "capture:18: no $var has the code 'q'"},
      {with_second_time("7a\n"), "capture:18: '7' is not a level"},
      {vcd("1 fortnight"), "capture:1: '1fortnight' is not a timescale"},
      {replaced(vcd(), "$timescale 1 us $end", ""), "give the unit with --time-unit"},
      {replaced(vcd(), "1 a RS", "1"), "capture:3: a $var needs"},
      {vcd().substr(0, vcd().find("$upscope")), "ends before $enddefinitions"},
      {vcd().substr(0, vcd().find('#')), "there are no value changes"},
      {repeated("$scope module a $end\n", 257), "capture:257: scopes nest deeper than 256"},
      {replaced(vcd(), "top", std::string(4096, 'n')), "is longer than 4096 bytes"},
      {many, "more than 100000 channels"},
  };
  for (const auto& [text, message] : cases) check_capture_refused(text, message);
}

TEST_CASE("a VCD that is cut off in a word is replayed up to there") {
  const std::string with_long_code =
      replaced(vcd(), "$upscope", "$var wire 1 bb other $end $upscope");
  for (const char* ending : {"#39", "#50000\n1", "#50000\nb10", "#50000\n1b", "#50000\nb1 b"}) {
    INFO(ending);
    const Shell shell;
    shell.write("capture", with_long_code + ending);
    const Json run = report(shell, replay);
    CHECK(row(run, 0) == "Hi");
    CHECK_HAS(run.at("input_warnings").dump(), "capture is cut off");
  }
}

}  // namespace lcdsim::test::user
