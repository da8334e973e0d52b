#include "pixel_response.hpp"

#include <algorithm>
#include <cmath>

namespace lcdsim {
namespace {

/// An exponential takes this many time constants from 10% to 90%.
constexpr double constants_in_a_response = 2.2;
constexpr double screen_gamma = 2.2;

float ramp(double value, double from, double to) {
  return static_cast<float>(std::pow(std::clamp((value - from) / (to - from), 0.0, 1.0), 1.5));
}

}  // namespace

PixelResponse::PixelResponse(const Glass& glass, const Picture& picture)
    : glass_(glass), shades_(targets(picture)), backlight_(picture.backlight) {}

std::vector<PixelResponse::Shade> PixelResponse::targets(const Picture& picture) const {
  std::vector<Shade> result(glass_.width);
  result.reserve(result.size() + picture.dots.pixels.size());
  if (glass_.finish->is_colour) {
    std::array<float, 256> curve{};
    for (std::size_t level = 0; level < curve.size(); ++level) {
      curve[level] = static_cast<float>(
          std::pow(static_cast<double>(level) / 255, picture.gamma / screen_gamma));
    }
    for (const Rgb dot : picture.dots.pixels)
      result.push_back({curve[dot.red], curve[dot.green], curve[dot.blue]});
    return result;
  }
  // Multiplexing leaves some voltage on unlit dots: a trace at the right drive, and all at too
  // much.
  const float on = ramp(picture.drive, 0.55, 1.0);
  const float off = 0.075F * on + 0.925F * ramp(picture.drive, 1.08, 1.45);
  const auto shade_of = [&](bool lit) { return lit ? Shade{on, on, on} : Shade{off, off, off}; };
  std::transform(picture.icons.begin(), picture.icons.end(), result.begin(), shade_of);
  for (const Rgb dot : picture.dots.pixels) result.push_back(shade_of(dot == dot_on));
  const float blocks = std::max(off, 0.8F * on);
  const int dots_in_a_row = cell_height * glass_.width;
  for (std::size_t row = 0; row < picture.dark_rows.size(); ++row) {
    if (picture.dark_rows[row])
      std::fill_n(result.begin() + glass_.width + row * dots_in_a_row, dots_in_a_row,
                  Shade{blocks, blocks, blocks});
  }
  return result;
}

bool PixelResponse::follow(const Picture& picture, Time elapsed) {
  const auto share = [&](Time response) {
    return static_cast<float>(
        1 - std::exp(-constants_in_a_response * in_seconds(elapsed) / in_seconds(response)));
  };
  const float rising = share(glass_.rise), falling = share(glass_.fall);
  const auto wanted = targets(picture);
  bool moving = std::exchange(backlight_, picture.backlight) != picture.backlight;
  for (std::size_t dot = 0; dot < shades_.size(); ++dot) {
    for (std::size_t colour = 0; colour < 3; ++colour) {
      float& shade = shades_[dot][colour];
      const float gap = wanted[dot][colour] - shade;
      moving = moving || gap != 0;
      shade =
          std::abs(gap) < 0.004F ? wanted[dot][colour] : shade + gap * (gap > 0 ? rising : falling);
    }
  }
  return moving;
}

}  // namespace lcdsim
