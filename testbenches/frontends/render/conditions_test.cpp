#include <lcdsim/frontends/core/files/png.hpp>

#include "support/rigs.hpp"
#include "support/shell.hpp"

namespace lcdsim::test {
namespace {

Image png_of(const std::string& scenario, const std::string& options = {}) {
  const Shell shell;
  shell.write("s.yaml", scenario);
  REQUIRE(shell.run("lcdsim run s.yaml --png p.png " + options).status == 0);
  return read_png(shell.path("p.png"));
}

/// In the middle of a cell's top left dot on the Midas 16x2's glass, at 16 pixels a millimetre.
int green_at(const Image& image, int column, int row = 0) {
  return image
      .at(static_cast<int>(16 * (5.48 + 2.95 * column)), static_cast<int>(16 * (5.45 + 5.17 * row)))
      .green;
}

}  // namespace

TEST_CASE("a second after a change, --png shows cold glass half-way and warm glass settled") {
  const std::string moves =
      "display: st7066u-16x2\nsteps: [init, data: [0xff, 0x20, 0x20, 0xff], wait: 20s, command: "
      "0x80, data: [0x20, 0xff]]";
  const auto darkness = [&](const std::string& options) {
    const Image image = png_of(moves, options);
    const double unlit = green_at(image, 2), range = unlit - green_at(image, 3);
    return std::tuple((unlit - green_at(image, 0)) / range, (unlit - green_at(image, 1)) / range,
                      range);
  };
  // 10 to 90 % is 2.2 time constants: exp(-2.2 / 3.5) is left, and 1 - exp(-2.2 / 3.4) has come.
  const auto [old_dot, new_dot, cold_range] = darkness("--temperature -20C --set v0=-0.2");
  CHECK(old_dot == Approx(0.53).margin(0.07));
  CHECK(new_dot == Approx(0.48).margin(0.07));
  const auto [gone, come, warm_range] = darkness("");
  CHECK(gone < 0.05);
  CHECK(come > 0.95);
  CHECK(cold_range == Approx(warm_range).margin(2));
  CHECK(std::get<2>(darkness("--temperature -20C")) < warm_range / 3);
  CHECK(green_at(png_of(moves, "--temperature 70C"), 2) < green_at(png_of(moves), 2) - 8);
}

TEST_CASE("a row that is not scanned shows no cells") {
  const auto with = [](const char* function_set) {
    return png_of(fmt::format("display: hd44780-16x2\nsteps: [wait: 40ms, command: [{}, 0x0c]]",
                              function_set));
  };
  CHECK(green_at(with("0x30"), 5, 0) == green_at(with("0x38"), 5, 0));
  CHECK(green_at(with("0x30"), 5, 1) > green_at(with("0x38"), 5, 1) + 6);
}

TEST_CASE("the backlight's PWM shows in pictures, and nothing of it on reflective glass") {
  const auto run = [](const char* display, const char* steps, const char* options = "") {
    return png_of(fmt::format("display: {}\nsteps: [init, {}]", display, steps), options);
  };
  const char
      *const off = "pins: {BL: 0}",
             *const dim =
                 "repeat: {times: 5, steps: [pins: {BL: 0}, wait: 3ms, pins: {BL: 1}, wait: 1ms]}";
  const double lit = green_at(run("hd44780-16x2", ""), 5),
               dark = green_at(run("hd44780-16x2", off), 5);
  // A quarter of the light is 0.25^(1 / 2.2) of a screen's scale.
  CHECK((green_at(run("hd44780-16x2", dim), 5) - dark) / (lit - dark) == Approx(0.53).margin(0.04));
  for (const char* display : {"st7066u-16x2", "MC122032C6W"}) {
    CHECK((run(display, off) == run(display, "")));
    CHECK_FALSE((run(display, off, "--set glass=yellow-green") == run(display, "")));
  }
}

TEST_CASE("gamma tables show in --png") {
  const auto grey_with = [](const std::string& steps) {
    const Image image =
        png_of("display: st7789v-240x240\nsteps: [init, fill: {colour: '#808080'}, " + steps + "]");
    return image.at(image.width / 2, image.height / 2).green;
  };
  // Zeros put all the middle levels near the highest voltage, which is white on IPS glass.
  const std::string zeros = "data: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]}";
  CHECK(grey_with("") == Approx(130).margin(6));
  CHECK(grey_with("{command: 0xe0, " + zeros + ", {command: 0xe1, " + zeros) > 240);
}

}  // namespace lcdsim::test
