#pragma once

#include <array>
#include <limits>
#include <utility>

#include <lcdsim/models/core/glass.hpp>

namespace lcdsim::render {

/// The dots around all that have moved.
struct Moved {
  int left = std::numeric_limits<int>::max(), right = -1, top = left, bottom = -2;
  bool has_backlight = false;

  bool is_empty() const { return right < 0 && !has_backlight; }
};

/// How far the liquid crystal of each dot has turned. It follows the picture with the rise and
/// fall times of the glass.
class PixelResponse {
 public:
  /// Red, green and blue from 0 to 1; on monochrome glass all three are the dot's darkness.
  using Shade = std::array<float, 3>;

  /// Settled on `picture`.
  PixelResponse(const Glass& glass, const Picture& picture);

  /// Moves towards `picture` for `elapsed`. False once nothing is left to move.
  bool follow(const Picture& picture, Time elapsed);
  /// Since the last call.
  Moved take_moved() { return std::exchange(moved_, {}); }

  const Glass& glass() const { return glass_; }
  /// Row -1 holds the icons.
  const Shade& shade(int x, int y) const {
    return shades_[static_cast<std::size_t>(y + 1) * glass_.width + x];
  }
  /// How bright the backlight looks, from 0 to 1.
  float backlight() const { return backlight_; }

 private:
  void aim_at(const Picture& picture);
  void aim_in_colour(const Picture& picture);

  Glass glass_;
  std::vector<Shade> shades_, targets_;
  std::vector<bool> is_settled_;  ///< by row
  /// What the targets stand for.
  Picture aimed_at_;
  std::array<float, 256> curve_{};
  float backlight_;
  Moved moved_;
};

}  // namespace lcdsim::render
