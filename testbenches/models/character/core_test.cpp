// Instructions, address counter and data register, as an ST7066U shows them.

#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

/// A display that is on, with two lines.
struct Started : Fixture {
  Started() : Fixture("st7066u-8x2") { initialise(host()); }
  std::uint32_t operator[](std::string_view name) { return field(device(), name); }
  Names rows() { return device().text(); }
  Words read(std::size_t count) { return host().read(Register::Data, count); }
};

}  // namespace

TEST_CASE("Character core: the state after power-on") {
  Fixture fixture("st7066u-16x2");
  fixture.pins().wait(40_ms);
  for (const char* name : {"DL", "I/D"}) CHECK(field(fixture.device(), name) == 1);
  for (const char* name : {"BF", "AC", "N", "F", "D", "C", "B", "S", "shift"}) {
    CAPTURE(name);
    CHECK(field(fixture.device(), name) == 0);
  }
  fixture.commands({0x80});
  CHECK(fixture.host().read(Register::Data, 80) == Words(80, 0x20));
}

TEST_CASE("Character core: CGRAM starts as noise that follows the seed") {
  const auto cgram = [](const char* seed) {
    Fixture fixture(setup("st7066u-16x2", {{"seed", seed}}));
    initialise(fixture.host());
    fixture.commands({0x40});
    return fixture.host().read(Register::Data, 64);
  };
  CHECK(cgram("1") == cgram("1"));
  CHECK(cgram("1") != cgram("2"));
}

TEST_CASE("Character core: each bit of the mode instructions reaches its flag") {
  // The opcode, and the flags from bit 0 up. A dash is a bit that does not matter.
  const std::pair<std::uint32_t, Names> instructions[] = {
      {0x04, {"S", "I/D"}}, {0x08, {"B", "C", "D"}}, {0x20, {"-", "-", "F", "N", "DL"}}};
  for (const auto& [opcode, flags] : instructions) {
    for (std::uint32_t byte = opcode; byte < 2 * opcode; ++byte) {
      CAPTURE(byte);
      Started lcd;
      lcd.commands({byte});
      for (std::size_t index = 0; index < flags.size(); ++index) {
        if (flags[index] != "-") CHECK(lcd[flags[index]] == (byte >> index & 1));
      }
    }
  }
}

TEST_CASE("Character core: Clear fills DDRAM with spaces, counts up, and keeps S and CGRAM") {
  Started lcd;
  lcd.commands({0x80 | 0x67, 0x05});
  lcd.text("abc");
  lcd.commands({0x49});
  lcd.data({0x15});
  lcd.commands({0x01});
  CHECK(Words{lcd["AC"], lcd["shift"], lcd["I/D"], lcd["S"]} == Words{0, 0, 1, 1});
  lcd.text("x");
  lcd.commands({0x81});
  CHECK(lcd.read(79) == Words(79, 0x20));
  CHECK(cell(lcd.device(), "DDRAM", 0) == 'x');
  CHECK(cell(lcd.device(), "CGRAM", 9) == 0x15);
}

TEST_CASE("Character core: Home undoes the shift, and keeps RAM and the entry mode") {
  for (const std::uint32_t home : {0x02, 0x03}) {
    Started lcd;
    lcd.text("abc");
    lcd.commands({0x18, 0x04, 0x45, home});
    CHECK(Words{lcd["AC"], lcd["I/D"]} == Words{0, 0});
    lcd.text("A");
    CHECK(lcd.rows()[0] == "Abc     ");
  }
}

TEST_CASE("Character core: the address counter wraps alike for writes, reads and cursor moves") {
  struct Wrap {
    std::uint32_t function_set, set_address, last, first;
  };
  for (const Wrap wrap : {Wrap{0x30, 0x80, 0x4F, 0x00},
                          {0x30, 0x80, 0x27, 0x28},
                          {0x30, 0x80, 0x3F, 0x40},
                          {0x38, 0x80, 0x27, 0x40},
                          {0x38, 0x80, 0x67, 0x00},
                          {0x38, 0x40, 0x3F, 0x00}}) {
    for (const bool up : {true, false}) {
      for (const std::string_view by : {"write", "read", "cursor"}) {
        CAPTURE(wrap.function_set, wrap.set_address, wrap.last, up, by);
        Started lcd;
        const std::uint32_t from = up ? wrap.last : wrap.first;
        lcd.commands({wrap.function_set, up ? 0x06U : 0x04U, wrap.set_address | from});
        if (by == "write") lcd.data({0x1F});
        if (by == "read") lcd.read(1);
        if (by == "cursor") lcd.commands({up ? 0x14U : 0x10U});
        lcd.host().poll();
        CHECK(lcd.host().read(Register::Command, 1) == Words{up ? wrap.first : wrap.last});
        CHECK(lcd.problems().empty());
      }
    }
  }
}

TEST_CASE("Character core: an address that does not exist is folded, with a warning") {
  // No datasheet defines these. The results are MAME's.
  const std::array<std::uint32_t, 3> folds[] = {{0x38, 0x28, 0x40}, {0x38, 0x3F, 0x57},
                                                {0x38, 0x68, 0x00}, {0x38, 0x7F, 0x17},
                                                {0x30, 0x50, 0x00}, {0x30, 0x7F, 0x2F}};
  for (const auto& [function_set, asked, used] : folds) {
    Started lcd;
    lcd.commands({function_set, 0x80 | asked});
    CHECK(lcd["AC"] == used);
    CHECK(lcd.problems() == Names{"st7066u.ddram-address"});
  }
}

TEST_CASE("Character core: a display shift turns each line on itself and keeps AC") {
  Started lcd;
  lcd.commands({0x80 | 0x27});
  lcd.text("z123");
  lcd.commands({0x80 | 0x67});
  lcd.text("9abc");
  lcd.commands({0x18});
  CHECK(lcd.rows() == Names{"bc      ", "23      "});
  lcd.commands({0x1C, 0x1F});
  CHECK(lcd.rows() == Names{"zabc    ", "9123    "});
  lcd.commands(Words(39, 0x1C));
  CHECK(lcd.rows() == Names{"abc     ", "123     "});
  CHECK(lcd["AC"] == 3);
}

TEST_CASE("Character core: one line turns after 80 shifts") {
  Started lcd;
  lcd.commands({0x30, 0x80 | 0x4F});
  lcd.text("za");
  lcd.commands(Words(40, 0x18));
  CHECK(lcd.rows()[0] == "        ");
  lcd.commands(Words(39, 0x18));
  CHECK(lcd.rows() == Names{"za      ", "        "});
}

TEST_CASE("Character core: S shifts the display on DDRAM writes only") {
  Started lcd;
  lcd.commands({0x07, 0x84});
  lcd.text("ab");
  CHECK(lcd.rows()[0] == "  ab    ");
  lcd.commands({0x80});
  lcd.read(3);
  lcd.commands({0x40});
  lcd.data({1, 2, 3});
  CHECK(lcd.rows()[0] == "  ab    ");
  lcd.commands({0x05, 0x83});
  lcd.text("123");
  CHECK(lcd.rows()[0] == "  321ab ");
}

TEST_CASE("Character core: an address, a cursor move or a read fills the data register") {
  Started lcd;
  lcd.text("abcdef");
  lcd.commands({0x81});
  CHECK(lcd.read(2) == Words{'b', 'c'});
  lcd.text("D");
  lcd.commands({0x14});
  CHECK(lcd.read(1) == Words{'f'});
  lcd.commands({0x7E});
  lcd.data({0xE5, 0x9A});  // bits 7 to 5 are RAM too
  lcd.commands({0x7E});
  CHECK(lcd.read(2) == Words{0xE5, 0x9A});
  CHECK(lcd.problems().empty());
}

TEST_CASE("Character core: the first read after a write is stale, and still steps AC") {
  Started lcd;
  lcd.text("abcd");
  lcd.commands({0x80});
  lcd.text("A");
  CHECK(lcd.read(2) == Words{'A', 'c'});
  REQUIRE(lcd.problems() == Names{"st7066u.stale-read"});
  CHECK(lcd.verdict().findings[0].count == 1);
}

TEST_CASE("Character core: 00h is no instruction") {
  Started lcd;
  lcd.text("a");
  lcd.commands({0x00});
  CHECK(Words{lcd["AC"], lcd["BF"]} == Words{1, 0});
  CHECK(lcd.problems() == Names{"st7066u.undefined-instruction"});
}

TEST_CASE("Character core: text after a glyph is a slip, and CGRAM as spare RAM is not") {
  Started lcd;
  lcd.commands({0x40});
  lcd.text("kept in spare RAM");
  lcd.commands({0x40});
  lcd.data(Words(8, 0x0A));
  lcd.data({0xFF, 0x3F});
  CHECK(lcd.problems().empty());
  lcd.commands({0x40});
  lcd.data(Words(8, 0x0A));
  lcd.text("Hi");
  CHECK(cell(lcd.device(), "CGRAM", 8) == 'H');
  CHECK(lcd.problems() == Names{"st7066u.text-in-cgram"});
}

}  // namespace lcdsim::test
