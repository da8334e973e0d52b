#pragma once

#include <lcdsim/models/core/glass.hpp>

namespace lcdsim::render {

constexpr bool swaps_axes(Rotation rotation) {
  return rotation == Rotation::Right || rotation == Rotation::Left;
}

/// Where a pixel of the turned picture lies in the upright one, which is `width` by `height`.
constexpr std::pair<int, int> unturned(Rotation rotation, int x, int y, int width, int height) {
  switch (rotation) {
    case Rotation::Right:
      return {y, height - 1 - x};
    case Rotation::Half:
      return {width - 1 - x, height - 1 - y};
    case Rotation::Left:
      return {width - 1 - y, x};
    default:
      return {x, y};
  }
}

inline Image turned(Image upright, Rotation rotation) {
  if (rotation == Rotation::None) return upright;
  Image image = swaps_axes(rotation) ? Image(upright.height, upright.width)
                                     : Image(upright.width, upright.height);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const auto [column, row] = unturned(rotation, x, y, upright.width, upright.height);
      image.at(x, y) = upright.at(column, row);
    }
  }
  return image;
}

}  // namespace lcdsim::render
