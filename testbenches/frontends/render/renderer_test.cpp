#include <random>

#include <lcdsim/frontends/outputs/render/photograph.hpp>
#include <lcdsim/frontends/outputs/render/renderer.hpp>

#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

using namespace render;

/// The brightness at the middle of a dot, from the sheet's pitches: 2.6 mm of bezel, then the
/// margin.
int brightness(const std::string& settings, double x_mm, double y_mm) {
  const Outcome outcome = play(settings + "\nsteps: [init, data: 0xff]");
  const double scale = 8 / outcome.device->setup().glass().dot_pitch.x;
  return photograph(*outcome.device)
      .at(static_cast<int>((2.6 + x_mm) * scale), static_cast<int>((2.6 + y_mm) * scale))
      .green;
}

}  // namespace

TEST_CASE("each module's view area is that of its sheet") {
  for (const auto& [name, width, height] : {std::tuple{"st7066u-16x2", 52.0, 15.0},
                                            {"MCCOG21605C6W", 61.0, 15.1},
                                            {"MC20805A6W", 38.0, 16.0},
                                            {"MC122032C6W", 52.0, 15.0}}) {
    const Glass glass = Setup(name).glass();
    const Renderer renderer(glass, 20 * glass.dot_pitch.x);
    CHECK(renderer.width() / 20.0 - 2 * 2.6 == Approx(width).margin(0.06));
    CHECK(renderer.height() / 20.0 - 2 * 2.6 == Approx(height).margin(0.06));
  }
}

TEST_CASE("lit dots are dark on positive glass and bright on negative, and unlit ones faint") {
  const int lit = brightness("display: st7066u-16x2", 2.65 + 0.2, 2.58 + 0.3);
  const int unlit = brightness("display: st7066u-16x2", 2.65 + 2.95 + 0.2, 2.58 + 0.3);
  const int gap = brightness("display: st7066u-16x2", 2.65 + 2.95 + 2.75, 2.58 + 0.3);
  CHECK(lit < 60);
  CHECK(unlit < gap - 4);
  CHECK(unlit > gap - 25);
  CHECK(brightness("display: rw1063-8x2", 5.095 + 0.3, 2.25 + 0.3) > 220);
}

TEST_CASE("drawing only the dots that have moved gives the whole picture") {
  std::mt19937 random(1);
  for (const char* name : {"st7066u-16x2", "MCCOG21605C6W", "st7789v-135x240"}) {
    const Outcome outcome = play(fmt::format("display: {}\nsteps: [init]", name));
    const Glass glass = outcome.device->setup().glass();
    Picture picture = outcome.device->picture(Moment::Settled);
    PixelResponse response(glass, picture);
    const Renderer renderer(glass, 3);
    Image image = renderer.draw(response);
    for (int turn = 0; turn < 40; ++turn) {
      Rgb& dot = picture.dots.pixels[random() % picture.dots.pixels.size()];
      dot = dot == dot_on ? dot_off : dot_on;
      if (!picture.icons.empty() && turn % 8 == 0)
        picture.icons[random() % picture.icons.size()].flip();
      picture.backlight = turn != 20;
      response.follow(picture, turn % 3 == 0 ? 10_ms : 5_s);
      renderer.redraw(image, response, response.take_moved());
      REQUIRE((image == renderer.draw(response)));
    }
    response.follow(picture, 5_s);
    CHECK((renderer.draw(response) == renderer.draw(PixelResponse(glass, picture))));
  }
}

TEST_CASE("contrast follows the voltage on V0") {
  const auto dots = [](const char* v0, double x) {
    return brightness(fmt::format("display: st7066u-16x2\noptions: {{v0: {}}}", v0), 2.65 + x,
                      2.58 + 0.3);
  };
  CHECK(dots("4", 0.2) > 170);
  CHECK(dots("2.2", 0.2) > dots("1.3", 0.2) + 50);
  CHECK(dots("0", 2.95 + 0.2) < 100);
}

TEST_CASE("the liquid crystal takes its sheet's time from 10 to 90 percent") {
  const Glass glass = Setup("st7032-16x2").glass();
  Picture dark, clear;
  dark.dots = Image(glass.width, glass.height, dot_on);
  clear.dots = Image(glass.width, glass.height, dot_off);
  for (const auto& [from, to, wanted] :
       {std::tuple{&clear, &dark, 250_ms}, {&dark, &clear, 100_ms}}) {
    PixelResponse response(glass, *from);
    const float start = response.shade(0, 0)[0], end = PixelResponse(glass, *to).shade(0, 0)[0];
    Time between{};
    while (response.follow(*to, 1_ms)) {
      const float share = (response.shade(0, 0)[0] - start) / (end - start);
      if (share > 0.1F && share < 0.9F) between += 1_ms;
    }
    CHECK(std::chrono::abs(between - wanted) <= 2_ms);
  }
}

TEST_CASE("the gap between two rows of characters has no dot") {
  const Renderer renderer(Setup("st7066u-16x2").glass(), 20);
  const auto has_dots = [&](int y) {
    for (int x = 0; x < renderer.width(); ++x) {
      if (renderer.dot_at(x, y)) return true;
    }
    return false;
  };
  // The two rows lie evenly about the middle, and a dot is about 23 pixels high.
  CHECK_FALSE(has_dots(renderer.height() / 2));
  CHECK(has_dots(renderer.height() / 2 - 22));
}

}  // namespace lcdsim::test
