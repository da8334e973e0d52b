// From RAM to dots, on every size of glass.

#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

const Words stairs = {0x10, 0x08, 0x04, 0x02, 0x01, 0x03, 0x07, 0x0F};
const Names stairs_art = {"#....", ".#...", "..#..", "...#.", "....#", "...##", "..###", ".####"};

Names cell_art(Fixture& fixture, int column, int row, int height = 8) {
  return art(fixture.device().dots(), {5 * column, 8 * row, 5, height});
}

}  // namespace

TEST_CASE("Character screen: each glass shows its rows' addresses") {
  const std::tuple<const char*, int, Words> sizes[] = {{"8x1", 8, {0x00}},
                                                       {"16x1", 16, {0x00}},
                                                       {"8x2", 8, {0x00, 0x40}},
                                                       {"16x2", 16, {0x00, 0x40}},
                                                       {"20x2", 20, {0x00, 0x40}},
                                                       {"40x2", 40, {0x00, 0x40}},
                                                       {"16x4", 16, {0x00, 0x40, 0x10, 0x50}},
                                                       {"20x4", 20, {0x00, 0x40, 0x14, 0x54}}};
  for (const std::string chip : {"st7066u-", "hd44780-"}) {
    for (const auto& [size, columns, starts] : sizes) {
      INFO(chip << size);
      Fixture fixture(setup(chip + size));
      initialise(fixture.host());
      fixture.commands({0x40});
      fixture.data(stairs);
      Names rows;
      for (const std::uint32_t start : starts) {
        const auto row = static_cast<int>(rows.size());
        rows.push_back(std::string(columns - 1, static_cast<char>('a' + row)) + "⓪");
        fixture.commands({0x80 | start});
        fixture.text(rows.back());
        CHECK(cell_art(fixture, columns - 1, row) == stairs_art);
        CHECK(fixture.device().locate(0, 8 * row).value().address == start);
      }
      CHECK(fixture.device().text() == rows);
      CHECK(fixture.device().dots().width == 5 * columns);
      CHECK(fixture.device().dots().height == 8 * static_cast<int>(starts.size()));
      CHECK(fixture.verdict().findings.empty());
    }
  }
}

TEST_CASE("Character screen: a split row shows the second line on its right") {
  Fixture fixture(setup("st7066u-16x1", {{"layout", "split"}}));
  initialise(fixture.host());
  fixture.text("left halfway");
  fixture.commands({0xC0});
  fixture.text("right");
  CHECK(fixture.device().text() == Names{"left halright   "});
}

TEST_CASE("Character screen: one-line mode leaves the second row dark") {
  Fixture fixture("st7066u-8x2");
  initialise(fixture.host());
  fixture.commands({0x30});
  fixture.text("top");
  fixture.commands({0xC0});
  fixture.text("bottom");
  CHECK(fixture.device().text() == Names{"top     ", "        "});
  CHECK(art(fixture.device().dots(), {0, 8, 40, 8}) == Names(8, std::string(40, '.')));
  CHECK(fixture.verdict().finding("st7066u.one-line") != nullptr);
}

TEST_CASE("Character screen: display off hides text and cursor, and keeps RAM") {
  Fixture fixture("st7066u-8x2");
  initialise(fixture.host());
  fixture.text("kept");
  fixture.commands({0x0B});
  CHECK((fixture.device().dots() == Image(40, 16, dot_off)));
  CHECK(fixture.device().text()[0] == "        ");
  fixture.commands({0x0C});
  CHECK(fixture.device().text()[0] == "kept    ");
  CHECK(fixture.verdict().findings.empty());
}

TEST_CASE("Character screen: codes 00h to 0Fh show the eight glyphs twice, without bits 7 to 5") {
  for (std::uint32_t glyph = 0; glyph < 8; ++glyph) {
    Fixture fixture("st7066u-8x2");
    initialise(fixture.host());
    fixture.commands({0x40 | glyph << 3});
    for (const std::uint32_t row : stairs) fixture.data({0xE0 | row});
    fixture.commands({0x80});
    fixture.data({glyph, glyph + 8});
    CHECK(cell_art(fixture, 0, 0) == stairs_art);
    CHECK(cell_art(fixture, 1, 0) == stairs_art);
    CHECK(fixture.verdict().findings.empty());
    fixture.data({glyph ^ 1});
    CHECK(fixture.verdict().finding("st7066u.undefined-glyph") != nullptr);
  }
}

TEST_CASE("Character screen: the cursor is the eighth row, and moves with the display") {
  Fixture fixture("st7066u-8x2");
  initialise(fixture.host());
  fixture.commands({0x40});
  fixture.data(stairs);
  fixture.commands({0xC2});
  fixture.data({0});
  fixture.commands({0x10, 0x0E});
  Names underlined = stairs_art;
  underlined[7] = "#####";
  CHECK(cell_art(fixture, 2, 1) == underlined);
  CHECK(cell_art(fixture, 2, 0) == Names(8, "....."));
  fixture.commands({0x18});
  CHECK(cell_art(fixture, 1, 1) == underlined);
  fixture.commands({0x0C});
  CHECK(cell_art(fixture, 1, 1) == stairs_art);
}

TEST_CASE("Character screen: the 5x11 font has four glyphs, descenders and a lower cursor") {
  Fixture fixture("st7066u-8x2");
  initialise(fixture.host());
  fixture.commands({0x34, 0x40 | 0x20});
  fixture.data(stairs);
  fixture.data({0x11, 0x0A, 0x04, 0x1F});  // the twelfth row is spare
  fixture.commands({0x80});
  fixture.data({0x04, 0x05, 0x0C, 0xFF});
  fixture.commands({0x0E});
  Names tall = stairs_art, block(10, "#####"), cursor(12, ".....");
  tall.insert(tall.end(), {"#...#", ".#.#.", "..#..", "....."});
  block.insert(block.end(), 2, ".....");
  cursor[10] = "#####";
  for (const int column : {0, 1, 2}) CHECK(cell_art(fixture, column, 0, 12) == tall);
  CHECK(cell_art(fixture, 3, 0, 12) == block);
  CHECK(cell_art(fixture, 4, 0, 12) == cursor);

  fixture.commands({0x3C});  // two lines ignore F, so code 04h is now the glyph at 20h of eight
  CHECK(cell_art(fixture, 0, 0) == stairs_art);
  CHECK(cell_art(fixture, 0, 1) == Names(8, "....."));
}

TEST_CASE("Character screen: text is spelt in the fitted ROM") {
  const auto codes = [](const char* rom, const char* text) {
    return Fixture(setup("hd44780-16x2", {{"rom", rom}})).device().encode(text);
  };
  CHECK(codes("A00", "g ¥→°µ③x̄⁻¹") == Words{'g', ' ', 0x5C, 0x7E, 0xDF, 0xE4, 3, 0xF8, 0xE9});
  CHECK(codes("A02", "\\~°Ж▶") == Words{0x5C, 0x7E, 0xB0, 0x82, 0x10});
  CHECK_THROWS_WITH(codes("A00", "aЖb"), "the display's ROM has no " + quote("Ж"));
  CHECK_THROWS_AS(codes("0A", "\\"), InputError);
}

TEST_CASE("Character screen: the ST7066U has ROM 0A, and the HD44780U has A00") {
  for (const auto& [display, top] : {std::pair{"st7066u-8x2", ".###."}, {"hd44780-8x2", "###.."}}) {
    Fixture fixture(display);
    initialise(fixture.host());
    fixture.text("[");
    CHECK(cell_art(fixture, 0, 0, 1) == Names{top});
  }
}

}  // namespace lcdsim::test
