#pragma once

#include <lcdsim/models/core/state.hpp>

#include "pixels.hpp"

namespace lcdsim::st7789v {

constexpr int ram_columns = 240;
constexpr int ram_rows = 320;

struct FrameMemory {
  explicit FrameMemory(std::uint32_t seed);

  std::vector<Pixel> pixels;
  std::vector<Time> written;
};

/// A place in the window of CASET and RASET, and the way on from there.
class Pointer {
 public:
  /// Pixels in a line of RAM.
  struct Run {
    int length;
    std::optional<int> address;  ///< of the first, unless they are outside RAM
    int stride;
  };

  /// Takes window and orientation from the registers, and stays where it is.
  void configure(const Registers& registers);
  void rewind();
  /// Up to `max` pixels from here on.
  Run run(int max) const;
  /// Moves on by at most the length of run().
  void advance(int count);
  int x() const { return x_; }
  int y() const { return y_; }
  int width() const { return std::max(x_end_ - x_start_ + 1, 0); }
  int height() const { return std::max(y_end_ - y_start_ + 1, 0); }
  /// Whether it has passed the window's end since it was rewound.
  bool wrapped() const { return wrapped_; }

 private:
  Orientation orientation_{};
  int x_start_ = 0, x_end_ = 0, y_start_ = 0, y_end_ = 0;
  int x_ = 0, y_ = 0;
  bool wrapped_ = false;
};

}  // namespace lcdsim::st7789v
