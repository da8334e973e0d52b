#include <lcdsim/frontends/outputs/render/photograph.hpp>
#include <lcdsim/frontends/outputs/render/renderer.hpp>

#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

constexpr Rgb red{255, 0, 0}, white{255, 255, 255}, cyan{0, 255, 255};

/// Black RAM with one red pixel.
void mark(Fixture& tft, int column, int row) {
  initialise(tft.host());
  tft.host().command(0x3A, {0x66});
  write_pixels(tft.host(), {0, 0, 240, 320}, Image(240, 320).pixels);
  write_pixels(tft.host(), {column, row, 1, 1}, {&red, 1});
}

}  // namespace

TEST_CASE("each size of TFT glass starts at its own column and row") {
  const std::tuple<Setup, Rectangle> cases[] = {
      {"st7789v-240x280", {0, 20, 240, 280}},
      {"st7789v2-170x320", {35, 0, 170, 320}},
      {"st7789v-172x320", {34, 0, 172, 320}},
      {setup("st7789v-240x320", {{"offset", "82, 18"}, {"size", "76X284"}}), {82, 18, 76, 284}},
      {setup("st7789v-135x240", {{"size", "240x198"}}), {0, 0, 240, 198}}};
  for (const auto& [display, window] : cases) {
    Fixture tft(display);
    mark(tft, window.x, window.y);
    const Image dots = tft.device().dots();
    CHECK(std::pair(dots.width, dots.height) == std::pair(window.width, window.height));
    CHECK(dots.at(0, 0) == red);
    CHECK(std::count(dots.pixels.begin(), dots.pixels.end(), red) == 1);
  }
}

TEST_CASE("TFT glass that does not fit the RAM is refused") {
  for (const char* size : {"241x320", "240x321", "0x5", "240", "wide"})
    CHECK_THROWS_AS(setup("st7789v-240x320", {{"size", size}}), InputError);
  CHECK_THROWS_WITH(play("display: st7789v-240x280\noptions: {offset: '0,41'}\nsteps: [init]"),
                    ContainsSubstring(":2: glass of 240x280 at the offset 0,41 reaches past"));
}

TEST_CASE("TN glass is white until it is on, right without INVON, and a negative with it") {
  const Setup tn = setup("st7789v-240x240", {{"glass", "tn"}});
  Fixture plain(tn), inverted(tn);
  CHECK(plain.device().dots().at(0, 0) == white);
  for (Fixture* tft : {&plain, &inverted})
    tft->commands({0x11, tft == &plain ? 0x20U : 0x21U, 0x29});
  for (Fixture* tft : {&plain, &inverted}) write_pixels(tft->host(), {0, 0, 1, 1}, {&red, 1});
  CHECK(plain.device().dots().at(0, 0) == red);
  CHECK(plain.problems().empty());
  CHECK(inverted.device().dots().at(0, 0) == cyan);
  CHECK_HAS(inverted.verdict().finding("st7789v.negative")->fix, "INVOFF");
}

TEST_CASE("a rotation turns the photograph clockwise, and leaves the dots") {
  // Where the top left dot ends up: whether on the right, and whether at the bottom.
  for (const auto& [degrees, right, bottom] : {std::tuple{"0", false, false},
                                               {"90", true, false},
                                               {"180", true, true},
                                               {"270", false, true}}) {
    Fixture tft(setup("st7789v-240x320", {{"rotate", degrees}}));
    mark(tft, 0, 0);
    CHECK(tft.device().dots().at(0, 0) == red);
    const Image photo = render::photograph(tft.device());
    CHECK((photo.width > photo.height) == (right != bottom));
    const auto at = std::find_if(photo.pixels.begin(), photo.pixels.end(),
                                 [](Rgb pixel) { return pixel.red > 200 && pixel.green < 50; }) -
                    photo.pixels.begin();
    const int x = static_cast<int>(at % photo.width), y = static_cast<int>(at / photo.width);
    CHECK(std::pair(x > photo.width / 2, y > photo.height / 2) == std::pair(right, bottom));
    CHECK(render::Renderer(tft.device().setup().glass()).dot_at(x, y) == std::pair(0, 0));
  }
}

}  // namespace lcdsim::test
