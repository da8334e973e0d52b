#include <sstream>

#include <lcdsim/frontends/core/files/png.hpp>
#include <lcdsim/models/character/rom.hpp>

#include "support/rigs.hpp"
#include "support/user_files.hpp"

namespace lcdsim::test {
namespace {

using character::rom;

std::string rows_of(std::string_view name, int code, int count = 8) {
  Names rows;
  for (int row = 0; row < count; ++row) {
    rows.push_back(fmt::format("{:02X}", rom(name)[code].rows[row]));
  }
  return joined(rows, " ");
}

std::vector<int> differences(std::string_view one, std::string_view other, int first, int last) {
  std::vector<int> codes;
  for (int code = first; code <= last; ++code) {
    if (rows_of(one, code) != rows_of(other, code)) codes.push_back(code);
  }
  return codes;
}

std::string characters(std::string_view name, int first, int count) {
  std::string text;
  for (int code = first; code < first + count; ++code) text += rom(name)[code].text;
  return text;
}

std::string utf8(int code_point) {
  const auto tail = [&](int shift) { return static_cast<char>(0x80 | (code_point >> shift & 63)); };
  if (code_point < 0x80) return {static_cast<char>(code_point)};
  if (code_point < 0x800) return {static_cast<char>(0xC0 | code_point >> 6), tail(0)};
  return {static_cast<char>(0xE0 | code_point >> 12), tail(6), tail(0)};
}

}  // namespace

TEST_CASE("Character ROMs have the dots of the datasheets' figures") {
  const std::tuple<const char*, int, const char*> glyphs[] = {
      {"A00", 0x37, "1F 11 01 02 04 04 04 00"},    {"0A", 0x37, "1F 01 02 04 08 08 08 00"},
      {"A00", 0x5B, "1C 10 10 10 10 10 1C 00"},    {"0A", 0x5B, "0E 08 08 08 08 08 0E 00"},
      {"A00", 0x77, "00 00 11 15 15 15 0A 00"},    {"0A", 0x77, "00 00 11 11 15 15 0A 00"},
      {"A00", 0xAA, "00 00 1F 04 04 04 1F 00"},    {"0A", 0xAA, "00 00 00 1F 04 04 1F 00"},
      {"A00", 0xF5, "0A 00 11 11 11 11 13 0D"},    {"0A", 0xF5, "0A 00 11 11 11 13 0D 00"},
      {"A00", 0xFD, "00 04 00 1F 00 04 00 00"},    {"0A", 0xFD, "00 00 04 00 1F 00 04 00"},
      {"0A-001", 0x2E, "00 00 00 00 0C 0C 00 00"}, {"0A-001", 0xE2, "0E 11 1E 11 1E 10 10 10"},
      {"0A-001", 0xE4, "11 11 11 13 1D 10 10 10"}, {"0A-001", 0xE6, "06 09 11 11 1E 10 10 10"},
      {"0A-001", 0xE7, "0F 11 11 11 0F 01 01 0E"}, {"0A-001", 0xEA, "02 00 06 02 02 02 12 0C"},
      {"0A-001", 0xF0, "16 19 11 11 1E 10 10 10"}, {"0A-001", 0xF1, "0D 13 11 11 0F 01 01 01"},
      {"0A-001", 0xF9, "11 11 11 11 0F 01 01 0E"}, {"0D", 0x00, "02 05 04 04 04 04 04 00"},
      {"0D", 0x0F, "0E 1B 15 17 15 1B 0E 00"},     {"0D", 0x1C, "0E 04 0E 15 15 0E 04 0E"},
      {"0D", 0x80, "0F 10 10 10 0F 02 0E 00"},     {"0D", 0x9F, "04 00 04 08 10 11 0E 00"},
      {"0D", 0xE0, "02 04 0E 01 0F 11 0F 00"},     {"0D", 0xFF, "1F 00 00 00 00 00 00 00"}};
  for (const auto& [name, code, rows] : glyphs) {
    INFO(name << " " << code);
    CHECK(rows_of(name, code) == rows);
  }
}

TEST_CASE("Character ROMs differ from each other only where their figures do") {
  using Codes = std::vector<int>;
  CHECK(differences("0A", "A00", 0x10, 0xFF) == Codes{0x37, 0x5B, 0x77, 0xAA, 0xF5, 0xFD});
  CHECK(differences("0A-001", "0A", 0x10, 0xFF) ==
        Codes{0x2E, 0xE2, 0xE4, 0xE6, 0xE7, 0xEA, 0xF0, 0xF1, 0xF9});
  CHECK(differences("0D", "0A", 0x20, 0x7F).empty());
  CHECK(differences("0D", "0A", 0xA0, 0xDF).empty());
}

TEST_CASE("Character ROMs A00 and 0A have nine glyphs that reach below the eighth row") {
  std::map<int, std::string> tails = {{0xE2, "10 10"}, {0xE4, "10 10"}, {0xE6, "10 10"},
                                      {0xE7, "01 0E"}, {0xEA, "12 0C"}, {0xF0, "10 10"},
                                      {0xF1, "01 01"}, {0xF9, "01 0E"}, {0xFF, "1F 1F"}};
  for (const char* name : {"A00", "0A"}) {
    for (int code = 0x10; code <= 0xFF; ++code) {
      CAPTURE(name, code);
      const std::string tail = tails.count(code) > 0 ? tails[code] : "00 00";
      CHECK(rows_of(name, code, 11).substr(24) == tail + " 00");
    }
  }
}

TEST_CASE("Character ROMs map to Unicode") {
  for (const char* name : {"A00", "0A", "0A-001", "0D"}) {
    CAPTURE(name);
    for (int code = 0x20; code <= 0x7D; ++code) {
      CHECK(rom(name)[code].text == utf8(code == 0x5C ? 0xA5 : code));
    }
    CHECK(characters(name, 0x7E, 2) == "→←");
    for (int code = 0xA1; code <= 0xDF; ++code) {
      CHECK(rom(name)[code].text == utf8(0xFF61 + code - 0xA1));
    }
  }
  for (const char* name : {"A00", "0A", "0A-001"}) {
    CHECK(characters(name, 0x10, 16) + characters(name, 0x80, 33) == std::string(49, ' '));
    CHECK(characters(name, 0xE0, 32) == "αäβεμσρg√⁻¹jˣ¢£ñöpqθ∞ΩüΣπx̄y千万円÷ █");
  }
  CHECK(characters("0D", 0x00, 32) == "⌠⌡∞∇↵↑↓→←┌┐└┘·®©™†§¶ΓΔΘΛΞΠΣΥΦΨΩα");
  CHECK(characters("0D", 0x80, 32) == "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜñÑªº¿");
  CHECK(characters("0D", 0xE0, 32) == "áíóú¢£¥₧ƒ¡ÃãÕõØø˙¨˚ˋ´½¼×÷≤≥«»≠√‾");

  for (int code = 0x20; code <= 0xFF; ++code) {
    if (code < 0x7F || code >= 0xC0) CHECK(rom("A02")[code].text == utf8(code));
  }
  CHECK(characters("A02", 0x10, 16) == "▶◀“”⏫⏬●↵↑↓→←≤≥▲▼");
  CHECK(characters("A02", 0x7F, 33) == "⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩");
  CHECK(characters("A02", 0xA0, 32) ==
        "⏸¡¢£¤¥¦§ƒ©ª«ЮЯ®‘°±²³₧µ¶·ω¹º»¼½¾¿");
}

TEST_CASE("Character ROM 0B has the European glyphs of the ST7066's figure") {
  int differing = 0;
  for (int code = 0x10; code <= 0xFF; ++code)
    differing += rows_of("0B", code, 10) != rows_of("0A", code, 10) ? 1 : 0;
  CHECK(differing == 168);
  CHECK(rows_of("0B", 0x5C) == "00 10 08 04 02 01 00 00");
  CHECK(rows_of("0B", 0x1B, 10) == "03 05 04 04 04 04 04 04 14 18");
  // The ST7032's datasheet draws these letters too.
  for (const int code : {0x81, 0x84, 0x8E, 0x94, 0x99, 0x9A})
    CHECK(rows_of("0B", code) == rows_of("0D", code));
  CHECK(play("display: st7066u-16x2\noptions: {rom: 0B}\nsteps: [init, text: 'Ä°\\β']")
            .device->encode("Ä°\\β") == Words{0x8E, 0xB2, 0x5C, 0xE0});
}

TEST_CASE("a ROM from a file replaces glyphs, however the file was saved") {
  const std::string clean = "; Cyrillic\nA0=Б a1=\n" + user::repeated("####. ..#..\n", 7);
  const Shell shell;
  std::filesystem::create_directory(shell.path("tests"));
  shell.write(
      "tests/s.yaml",
      "display: hd44780-16x2\noptions: {rom: mine.txt}\nsteps: [init, text: БA, data: 0xa1]");
  for (const std::string& bytes :
       {clean, "\xEF\xBB\xBF" + user::replaced(clean, "\n", " \r\n\r\n"),
        user::replaced(clean, " ", "\t"), user::replaced(clean, "\n", "\r")}) {
    shell.write("tests/mine.txt", bytes);
    CHECK(user::row(user::report(shell, "lcdsim run tests/s.yaml --dots d.png"), 0) == "БA▯");
    CHECK(art(read_png(shell.path("d.png")), {0, 6, 15, 2}) ==
          Names{"####.#...#..#..", "..............."});
  }
  const std::pair<std::string, const char*> faults[] = {
      {"", "mine.txt: draws no glyph"},
      {"#####\n", "mine.txt:1: '#####' is not a heading"},
      {"A0=x 1=y\n", "mine.txt:1: '1=y' is not two hex digits"},
      {clean + "A0=x\n", "mine.txt:10: A0h is drawn twice"},
      {clean + "#####\n", "mine.txt:10: this row has 1 glyph, and its heading 2"},
      {clean + "##### ##X##\n", "mine.txt:10: '##X##' is not five dots"},
      {clean + user::repeated("##### #####\n", 5), "mine.txt:14: a glyph has at most 11 rows"},
      {"A0=x\n#####\n", "ends after 1 row"},
      {"A0=\xC1\n", "mine.txt:1: the character of A0h is no printable UTF-8"},
      {"A0=\x1B[2J\n", "no printable UTF-8"},
      {std::string("\xFF\xFE;\0", 4), "is not text in UTF-8"},
      {std::string((1 << 20) + 1, ';'), "is larger than a ROM's 1 MiB"}};
  for (const auto& [bytes, message] : faults) {
    shell.write("tests/mine.txt", bytes);
    user::check_refused(shell.run("lcdsim run tests/s.yaml"), message);
  }
  user::check_refused(shell.run("lcdsim view -d rw1063-8x2 --set rom=./tests"),
                      "cannot be read as a file");
}

TEST_CASE("Character ROMs A00 and A02 have the dots of luma.lcd") {
  const Shell shell;
  SKIP_UNLESS(shell.run("/usr/bin/python3 -c 'import luma.lcd.const'").status == 0,
              "python3-luma.lcd is not installed");
  // Each font is a 1-bit image of 800 x 20, with cells of 5 x 10 from code 10h on.
  shell.write("dump.py", R"(
from luma.lcd.const import hd44780
for font in hd44780.FONTDATA['fonts'][:2]:
    bits = ''.join(f'{byte:08b}' for byte in font)
    for cell in range(240):
        starts = [(cell // 160 * 10 + row) * 800 + cell % 160 * 5 for row in range(10)]
        print(*(f'{int(bits[at:at + 5], 2):02X}' for at in starts))
)");
  const Finished dump = shell.run("/usr/bin/python3 dump.py");
  REQUIRE(dump.status == 0);
  std::istringstream lines(dump.out);
  for (const char* name : {"A00", "A02"}) {
    for (int code = 0x10; code <= 0xFF; ++code) {
      CAPTURE(name, code);
      std::string line;
      std::getline(lines, line);
      CHECK(rows_of(name, code, 10) == line);
    }
  }
}

}  // namespace lcdsim::test
