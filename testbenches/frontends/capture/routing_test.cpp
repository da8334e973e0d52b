#include <lcdsim/models/board/harness/pin_names.hpp>

#include "support/user_files.hpp"

namespace lcdsim::test::user {
namespace {

/// says_hi() with one more column, which is high in the rows from `from` to `to`.
std::string with_column(const std::string& table, const std::string& heading, int from, int to) {
  std::string text;
  int number = 0;
  for (const std::string& line : split(trimmed(table), '\n')) {
    text += fmt::format("{},{}\n", line,
                        number == 0                      ? heading
                        : number >= from && number <= to ? "1"
                                                         : "0");
    ++number;
  }
  return text;
}

/// says_hi() from a driver that reads the busy flag after each byte, and finds it set at first.
std::string polling(const std::string& heading) {
  std::string text = heading + "\n";
  const auto add = [&](int at, int rs, int e, int n, int rw) {
    text += fmt::format("{},{},{},{},{},{},{},{}\n", in_seconds(at), rs, e, n & 1, n >> 1 & 1,
                        n >> 2 & 1, n >> 3, rw);
  };
  int pulses = 0, last_polled = 0, address = 0;
  for (auto [at, rs, e, nibble] : says_hi()) {
    add(at, rs, e, nibble, 0);
    pulses += e;
    // The first four pulses are single.
    if (e == 1 || pulses <= 4 || pulses % 2 == 1 || std::exchange(last_polled, pulses) == pulses)
      continue;
    address += rs;
    for (const int answer : {8, address, 0, address}) {
      at += answer == 0 ? 800 : 4;
      add(at, 0, 0, answer, 1);
      add(at += 2, 0, 1, answer, 1);
      add(at += 2, 0, 0, answer, 1);
    }
    add(at + 2, 0, 0, 0, 0);
  }
  return text;
}

}  // namespace

TEST_CASE("the prefixes and suffixes of HDL ports do not matter") {
  const Port parallel = Setup("hd44780-16x2").port();
  Setup tft("st7789v-240x320");
  tft.set("bus", "spi4");
  for (const auto& [name, pin] : std::map<std::string, Pin>{{"o_lcd_rw", Pin::RW},
                                                            {"lcd_rw_o", Pin::RW},
                                                            {"oLCD_RW", Pin::RW},
                                                            {"o_r_w", Pin::RW},
                                                            {"lcd1602_rs", Pin::RS},
                                                            {"io_lcd_db_out[5]", Pin::DB5},
                                                            {"lcd_en_reg", Pin::E},
                                                            {"e_o", Pin::E},
                                                            {"LCDEN", Pin::E},
                                                            {"LCD_D4_Pin", Pin::DB4}}) {
    INFO(name);
    CHECK((harness::pin_meant_by(name, parallel) == pin));
  }
  for (const auto& [name, pin] : std::map<std::string, Pin>{{"tft_rst_no", Pin::RESET},
                                                            {"o_cs_n", Pin::CS},
                                                            {"SPI1_MOSI", Pin::SDA},
                                                            {"i_spi_clk", Pin::SCL},
                                                            {"disp_dc", Pin::DC},
                                                            {"RESETB", Pin::RESET}}) {
    INFO(name);
    CHECK((harness::pin_meant_by(name, tft.port()) == pin));
  }
  // These go into the design, or are no pins at all.
  for (const char* name :
       {"i_clk", "rst_n_i", "r_en", "flash_cs", "cs_count", "o", "lcd", "[", ""}) {
    INFO(name);
    CHECK_FALSE(harness::pin_meant_by(name, tft.port()).has_value());
  }
}

TEST_CASE("a name that mentions the display wins, and a generic one loses") {
  const struct {
    const char *winner, *loser;
  } cases[] = {
      {"lcd_en", "E"}, {"LCD_E", "E"}, {"e_o", "enable"}, {"E", "e_o"}, {"lcd_e_o", "lcd_e_i"}};
  for (const auto& [winner, loser] : cases) {
    const std::string table = csv(fmt::format("Time [s],RS,{},D4,D5,D6,D7", winner));
    CHECK(check_says_hi(with_column(table, loser, 0, 0)).at("wiring").at("E") == winner);
  }
}

TEST_CASE("a vector of four bits is DB4..7, however it numbers them") {
  for (const int first : {0, 1, 4, 8}) {
    const auto heading = [&](const char* name) {
      return fmt::format("Time [s],RS,E,{0}[{1}],{0}[{2}],{0}[{3}],{0}[{4}]", name, first,
                         first + 1, first + 2, first + 3);
    };
    CHECK(check_says_hi(csv(heading("lcd_d"))).at("wiring").at("DB4") ==
          fmt::format("lcd_d[{}]", first));
    check_says_hi(csv(heading("sf_d")), replay + "--pin DB=sf_d");
  }
}

TEST_CASE("every report has the mapping and the ties") {
  const Shell shell;
  shell.write("capture", csv("Time [s],a0,My <E>,D4,D5,D6,D7"));
  const Finished finished =
      shell.run(replay + "--pin 'E=my <e>' --junit junit --html html --json json");
  CHECK_HAS(finished.out, "wiring: RS=a0 E='My <E>' DB4=D4 DB5=D5 DB6=D6 DB7=D7; tied low: RW");
  CHECK_HAS(shell.read("junit"), "My &lt;E&gt;");
  CHECK_HAS(shell.read("html"), "My &#60;E&#62;");
  for (const char* file : {"junit", "html"}) CHECK_HAS(shell.read(file), "DB7=D7; tied low: RW");
  CHECK(Json::parse(shell.read("json")).at("wiring").at("RW") == "0");
}

TEST_CASE("a channel that toggles but is unused, while a pin is tied, is named") {
  const auto notes = [](const std::string& bytes, const std::string& options = {}) {
    return check_says_hi(bytes, replay + options).at("input_notes").dump();
  };
  const std::string note = "'direction' toggles but feeds no pin, while RW is tied";
  const std::string dump = replaced(vcd(), "$upscope", "$var wire 1 z direction $end $upscope");
  CHECK_HAS(notes(with_column(csv(), "direction", 5, 6)), note);
  CHECK_HAS(notes(replaced(replaced(dump, "#0\n", "#0\n0z\n"), "#5000\n", "#5000\n1z\n")), note);
  for (const std::string& quiet :
       {notes(with_column(csv(), "direction", 0, 0)), notes(dump + "1z\n"),
        notes(with_column(csv(), "direction", 5, 6), "--pin RW=0")})
    CHECK(quiet.find("toggles") == std::string::npos);
}

TEST_CASE("channels with an analyser's default names are worked out from the traffic") {
  for (const char* heading :
       {"D0,D1,D2,D3,D4,D5", "D7,D6,D5,D4,D3,D2", "RS,E,D0,D1,D2,D3", "0,1,2,3,4,5",
        "Channel 0,Channel 1,Channel 2,Channel 3,Channel 4,Channel 5"}) {
    INFO(heading);
    const Json run = check_says_hi(csv(std::string("Time [s],") + heading));
    CHECK_HAS(run.at("input_notes").dump(), "the wiring was detected");
  }
  for (const char* heading :
       {"RS,E,D4,D5,D6,D7,Channel 6", "RS,E,D4,D5,D6,D7,D0", "D0,D1,D2,D3,D4,D5,D6"}) {
    INFO(heading);
    const Json run = check_says_hi(polling(std::string("Time [s],") + heading));
    CHECK(run.at("wiring").at("RW") == split(heading, ',').back());
  }
  // A line that does not behave as R/W is only named.
  CHECK_HAS(check_says_hi(with_column(csv(), "D0", 20, 40)).at("input_notes").dump(),
            "'D0' toggles");
}

TEST_CASE("a pin's assignment needs both of its sides") {
  for (const char* text : {"E", "E=", "=3"})
    check_capture_refused(csv(), "PIN=", fmt::format("--pin '{}'", text));
}

}  // namespace lcdsim::test::user
