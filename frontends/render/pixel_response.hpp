#pragma once

#include <array>

#include <lcdsim/models/core/glass.hpp>

namespace lcdsim {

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

  const Glass& glass() const { return glass_; }
  /// Row -1 holds the icons.
  const Shade& shade(int x, int y) const {
    return shades_[static_cast<std::size_t>(y + 1) * glass_.width + x];
  }
  bool backlight() const { return backlight_; }

 private:
  std::vector<Shade> targets(const Picture& picture) const;

  Glass glass_;
  std::vector<Shade> shades_;
  bool backlight_;
};

}  // namespace lcdsim
