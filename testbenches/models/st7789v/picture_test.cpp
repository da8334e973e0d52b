// Where pixels land in RAM, and what the glass makes of them.

#include <set>

#include "tft.hpp"

namespace lcdsim::test::tft {
namespace {

/// Gives each row a colour from which row_at() tells its number.
void number_rows(Host& host) {
  Image image(1, 320);
  for (int row = 0; row < 320; ++row) {
    image.at(0, row) = {255, static_cast<std::uint8_t>(row / 64 * 4),
                        static_cast<std::uint8_t>(row % 64 * 4)};
  }
  write_pixels(host, {0, 0, 1, 320}, image.pixels);
}

constexpr int blank = -1;
int row_at(const Image& dots, int line) {
  const Rgb dot = dots.at(0, line);
  return dot == black ? blank : dot.green / 4 * 64 + dot.blue / 4;
}

/// The picture after some frames, by when the scan must agree with the settled one.
Image shown(Fixture& fixture) {
  fixture.pins().wait(100_ms);
  Image dots = fixture.device().picture(Moment::Scanned).dots;
  CHECK((dots == fixture.device().dots()));
  return dots;
}

void send(Fixture& fixture, const std::vector<Words>& commands) {
  for (const Words& bytes : commands)
    fixture.host().command(bytes[0], Words(bytes.begin() + 1, bytes.end()));
}

}  // namespace

TEST_CASE("ST7789V places pixels by every value of MADCTL") {
  const struct {
    std::uint32_t madctl;
    int x, y;              ///< where the first pixel lands
    int along_x, along_y;  ///< the way to the second
    int next_x, next_y;    ///< and to the second line
  } ways[] = {{0x00, 0, 0, 1, 0, 0, 1},    {0x40, 239, 0, -1, 0, 0, 1},
              {0x80, 0, 319, 1, 0, 0, -1}, {0xC0, 239, 319, -1, 0, 0, -1},
              {0x20, 0, 0, 0, 1, 1, 0},    {0x60, 239, 0, 0, 1, -1, 0},
              {0xA0, 0, 319, 0, -1, 1, 0}, {0xE0, 239, 319, 0, -1, -1, 0}};
  for (const auto& way : ways) {
    // ML and MH leave a still picture alone, and BGR swaps red and blue.
    for (std::uint32_t rest = 0; rest < 0x20; rest += 4) {
      CAPTURE(way.madctl, rest);
      Fixture fixture(on_bus("spi4"));
      switch_on(fixture.host());
      fixture.host().command(0x36, {way.madctl | rest});
      const std::vector<Rgb> pixels = {red, green, blue, white};
      write_pixels(fixture.host(), {0, 0, 2, 2}, pixels);
      const Image dots = shown(fixture);
      const bool bgr = (rest & 0x08) != 0;
      CHECK(dots.at(way.x, way.y) == (bgr ? blue : red));
      CHECK(dots.at(way.x + way.along_x, way.y + way.along_y) == green);
      CHECK(dots.at(way.x + way.next_x, way.y + way.next_y) == (bgr ? red : blue));
      CHECK(read_pixels(fixture.host(), {0, 0, 2, 2}) == pixels);
    }
  }
}

TEST_CASE("ST7789V wraps inside its window, and clamps one that is too large") {
  Fixture fixture(on_bus("8080-18"));
  send(fixture, {{0x2A, 0, 10, 0, 11}, {0x2B, 0, 20, 0, 21}, {0x2C, 1, 2, 3, 4, 5}});
  CHECK(ram(fixture, 10, 20, 2) == Words{5, 2});
  CHECK(ram(fixture, 10, 21, 2) == Words{3, 4});
  send(fixture, {{0x2A, 0, 238, 0, 240}, {0x2C, 6, 7, 8}});
  CHECK(ram(fixture, 238, 20, 2) == Words{6, 7});
  CHECK(ram(fixture, 238, 21) == Words{8});
}

TEST_CASE("ST7789V continues writes and reads each from where they stopped") {
  Fixture fixture(on_bus("8080-18"));
  send(fixture, {{0x2C, 1, 2, 3}});
  CHECK(ask(fixture.host(), 0x2E) == Words{1});
  send(fixture, {{0x3C, 4, 5}});
  CHECK(ask(fixture.host(), 0x3E, 4) == Words{2, 3, 4, 5});
}

TEST_CASE("ST7789V shows the rows that scrolling and partial mode select") {
  const Words bands = {0x33, 0, 3, 0x01, 0x3B, 0, 2};  // 3, 315 and 2 rows
  const struct {
    std::vector<Words> commands;
    std::vector<std::pair<int, int>> line_and_row;
  } cases[] = {
      {{bands, {0x37, 0, 4}}, {{2, 2}, {3, 4}, {316, 317}, {317, 3}, {318, 318}}},
      {{bands, {0x37, 0, 4}, {0x36, 0x10}}, {{317, 317}, {316, 315}, {2, 316}, {1, 1}}},
      {{bands, {0x37, 0, 4}, {0x13}}, {{3, 3}, {317, 317}}},
      {{{0x37, 0x01, 0x3F}}, {{0, 319}, {1, 0}}},
      {{{0x30, 0, 10, 0, 20}}, {{9, 9}, {21, 21}}},
      {{{0x30, 0, 10, 0, 20}, {0x12}}, {{9, blank}, {10, 10}, {20, 20}, {21, blank}}},
      {{{0x30, 0, 20, 0, 10}, {0x12}}, {{10, 10}, {11, blank}, {19, blank}, {20, 20}}},
      {{{0x30, 0, 0, 0, 9}, {0x12}, {0x36, 0x10}}, {{0, blank}, {309, blank}, {310, 310}}},
      {{{0xE4, 0x27, 0x00, 0x11}}, {{0, 319}, {319, 0}}},        // GS
      {{{0xE4, 0x1D, 0x00, 0x10}}, {{239, 239}, {240, blank}}},  // 240 gates
  };
  for (const auto& each : cases) {
    CAPTURE(each.commands);
    Fixture fixture(on_bus("spi4"));
    switch_on(fixture.host());
    number_rows(fixture.host());
    shown(fixture);
    send(fixture, each.commands);
    const Image dots = shown(fixture);
    for (const auto& [line, row] : each.line_and_row) CHECK(row_at(dots, line) == row);
    CHECK(fixture.problems() == Names{});
  }
}

TEST_CASE("ST7789V colours follow inversion, idle mode and LCMCTRL") {
  // Levels 32, 31 and 0 are 130, 125 and 0 of 255.
  const std::pair<std::vector<Words>, Rgb> cases[] = {
      {{}, {130, 125, 0}},
      {{{0x20}}, {125, 130, 255}},
      {{{0x39}}, red},
      {{{0x39}, {0x38}}, {130, 125, 0}},
      {{{0x20}, {0xC0, 0x3C}}, {130, 125, 0}},
      {{{0xC0, 0x0C}}, {0, 125, 130}},
      {{{0xC0, 0x0C}, {0x36, 0x08}}, {130, 125, 0}},
      {{{0x30, 0, 10, 0, 20}, {0x12}, {0xB5, 0x80}}, white},
  };
  for (const auto& each : cases) {
    CAPTURE(each.first);
    Fixture fixture(on_bus("spi4"));
    switch_on(fixture.host());
    fixture.host().command(0x2C, {32 << 2, 31 << 2, 0});
    send(fixture, each.first);
    CHECK(shown(fixture).at(0, 0) == each.second);
    CHECK(ram(fixture, 0, 0) == Words{levels(32, 31, 0)});
  }
}

TEST_CASE("ST7789V gamma presets reach the picture") {
  Fixture fixture(on_bus("spi4"));
  // 03h is no preset, and leaves the curve.
  for (const auto& [value, gamma] :
       {std::pair{2U, 1.8}, {4U, 2.5}, {3U, 2.5}, {8U, 1.0}, {1U, 2.2}}) {
    fixture.host().command(0x26, {value});
    CHECK(fixture.device().picture(Moment::Settled).gamma == gamma);
  }
}

TEST_CASE("ST7789V smaller glass shows its part of RAM") {
  const struct {
    const char* display;
    std::uint32_t madctl;
    Rectangle window;
    bool fits;
  } cases[] = {
      {"st7789v-240x240", 0x00, {0, 0, 240, 240}, true},
      {"st7789v-240x240", 0xC0, {0, 80, 240, 240}, true},
      {"st7789v-240x240", 0xA0, {80, 0, 240, 240}, true},
      {"st7789v-240x240", 0xC0, {0, 0, 240, 240}, false},
      {"st7789v-240x240", 0xC0, whole_ram, true},
      {"st7789v-135x240", 0x00, {52, 40, 135, 240}, true},
      {"st7789v-135x240", 0xC0, {53, 40, 135, 240}, true},
      {"st7789v2-135x240", 0x60, {40, 53, 240, 135}, true},
      {"st7789v-135x240", 0xC0, {52, 40, 135, 240}, false},
  };
  for (const auto& each : cases) {
    CAPTURE(each.display, each.madctl, each.window.x, each.window.y);
    Fixture fixture(setup(each.display));
    switch_on(fixture.host());
    fixture.host().command(0x36, {each.madctl});
    fill(fixture.host(), each.window, red);
    const Image dots = shown(fixture);
    CHECK((dots == Image(dots.width, 240, red)) == each.fits);
    CHECK(fixture.problems() == (each.fits ? Names{} : Names{"st7789v.off-glass"}));
  }
}

TEST_CASE("ST7789V shows seeded noise where RAM was never written") {
  const auto noise = [](const char* seed) {
    Fixture fixture(on_bus("spi4", {{"seed", seed}}));
    switch_on(fixture.host());
    return shown(fixture);
  };
  const Image dots = noise("1");
  std::set<std::uint32_t> colours;
  for (const Rgb dot : dots.pixels) colours.insert(dot.red << 16 | dot.green << 8 | dot.blue);
  // 76800 draws from 2^18 colours give about 66600 different ones.
  CHECK(colours.size() > 60000);
  CHECK((dots == noise("1")));
  CHECK(!(dots == noise("2")));
}

TEST_CASE("ST7789V digital gamma maps red and blue through their tables") {
  Fixture fixture(on_bus("spi4"));
  switch_on(fixture.host());
  fill(fixture.host(), {0, 0, 1, 1}, white);
  fixture.host().command(0xE2, Words(64, 0x00));
  CHECK(fixture.device().dots().at(0, 0) == white);
  fixture.host().command(0xBA, {0x04});
  CHECK(fixture.device().dots().at(0, 0) == Rgb{0, 255, 255});
}

TEST_CASE("ST7789V on the VSYNC interface rewinds its write pointer, and does not scroll") {
  passes(R"(
display: st7789v-240x320
steps:
  - {init: 8, command: 0xb0, data: [0x02, 0xf0], wait: 40ms}
  - {command: 0x37, data: [0, 8]}
  - {command: 0x2c, data: [0x00, 0x1f, 0x00, 0x1f]}
  - {wait: 1us, pins: {VSYNC: 0}}
  - {wait: 1us, pins: {VSYNC: 1}, data: [0xf8, 0x00]}
expect:
  pixels: [{colour: red, region: [0, 0]}, {colour: blue, region: [1, 0]}]
  findings: [unavailable-mode])");
}

}  // namespace lcdsim::test::tft
