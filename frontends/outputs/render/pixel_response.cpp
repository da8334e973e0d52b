#include "pixel_response.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace lcdsim::render {
namespace {

/// An exponential takes this many time constants from 10% to 90%.
constexpr double constants_in_a_response = 2.2;
constexpr double screen_gamma = 2.2;

float ramp(double value, double from, double to) {
  return static_cast<float>(std::pow(std::clamp((value - from) / (to - from), 0.0, 1.0), 1.5));
}

float backlight_of(const Picture& picture) {
  return picture.backlight ? static_cast<float>(std::pow(picture.brightness, 1 / screen_gamma)) : 0;
}

}  // namespace

PixelResponse::PixelResponse(const Glass& glass, const Picture& picture)
    : glass_(glass),
      targets_(picture.dots.pixels.size() + glass.width),
      is_settled_(targets_.size() / glass.width),
      backlight_(backlight_of(picture)) {
  aim_at(picture);
  shades_ = targets_;
}

void PixelResponse::aim_in_colour(const Picture& picture) {
  const bool is_new = aimed_at_.dots.pixels.empty() || aimed_at_.gamma != picture.gamma ||
                      aimed_at_.greys != picture.greys;
  for (std::size_t level = 0; is_new && level < curve_.size(); ++level) {
    const double grey =
        picture.greys.empty() ? static_cast<double>(level) / 255 : picture.greys[level >> 2] / 63.0;
    curve_[level] = static_cast<float>(std::pow(grey, picture.gamma / screen_gamma));
  }
  for (std::size_t row = 1, width = glass_.width; row < is_settled_.size(); ++row) {
    const Rgb* const dots = &picture.dots.pixels[(row - 1) * width];
    if (!is_new &&
        std::memcmp(dots, &aimed_at_.dots.pixels[(row - 1) * width], width * sizeof *dots) == 0)
      continue;
    is_settled_[row] = false;
    std::transform(dots, dots + width, &targets_[row * width], [&](Rgb dot) {
      return Shade{curve_[dot.red], curve_[dot.green], curve_[dot.blue]};
    });
  }
  aimed_at_ = picture;
}

void PixelResponse::aim_at(const Picture& picture) {
  if (glass_.finish->is_colour) return aim_in_colour(picture);
  std::fill(is_settled_.begin(), is_settled_.end(), false);
  // Multiplexing leaves some voltage on unlit dots: a trace at the right drive, and all at too
  // much.
  const float on = ramp(picture.drive, 0.55, 1.0);
  const float off = 0.075F * on + 0.925F * ramp(picture.drive, 1.08, 1.45);
  const auto shade_of = [&](bool lit) { return lit ? Shade{on, on, on} : Shade{off, off, off}; };
  std::transform(picture.icons.begin(), picture.icons.end(), targets_.begin(), shade_of);
  std::transform(picture.dots.pixels.begin(), picture.dots.pixels.end(), &targets_[glass_.width],
                 [&](Rgb dot) { return shade_of(dot == dot_on); });
  for (std::size_t row = 0; row < picture.unscanned.size(); ++row) {
    // Without a common, a dot has too little voltage to leave that trace.
    if (picture.unscanned[row])
      std::fill_n(&targets_[(row + 1) * glass_.width], glass_.width, Shade{});
  }
  const float blocks = std::max(off, 0.8F * on);
  const int dots_in_a_row = cell_height * glass_.width;
  for (std::size_t row = 0; row < picture.dark_rows.size(); ++row) {
    if (picture.dark_rows[row])
      std::fill_n(targets_.begin() + glass_.width + row * dots_in_a_row, dots_in_a_row,
                  Shade{blocks, blocks, blocks});
  }
}

bool PixelResponse::follow(const Picture& picture, Time elapsed) {
  const auto share = [&](Time response) {
    return static_cast<float>(
        1 - std::exp(-constants_in_a_response * in_seconds(elapsed) / in_seconds(response)));
  };
  const float rising = share(glass_.rise), falling = share(glass_.fall);
  aim_at(picture);
  bool moving = std::exchange(backlight_, backlight_of(picture)) != backlight_of(picture);
  moved_.has_backlight = moved_.has_backlight || moving;
  const int width = glass_.width;
  for (std::size_t row = 0; row < is_settled_.size(); ++row) {
    if (is_settled_[row]) continue;
    Shade* const shades = &shades_[row * width];
    const Shade* const wanted = &targets_[row * width];
    int first = 0, last = width - 1;
    while (first < width && shades[first] == wanted[first]) ++first;
    is_settled_[row] = first == width;
    if (first == width) continue;
    while (shades[last] == wanted[last]) --last;
    for (int dot = first; dot <= last; ++dot) {
      for (std::size_t colour = 0; colour < 3; ++colour) {
        const float target = wanted[dot][colour], shade = shades[dot][colour], gap = target - shade;
        const float next = shade + std::max(gap, 0.0F) * rising + std::min(gap, 0.0F) * falling;
        shades[dot][colour] = std::abs(gap) < 0.004F ? target : next;
      }
    }
    const int y = static_cast<int>(row) - 1;
    moved_ = {std::min(moved_.left, first), std::max(moved_.right, last), std::min(moved_.top, y),
              std::max(moved_.bottom, y), moved_.has_backlight};
    moving = true;
  }
  return moving;
}

}  // namespace lcdsim::render
