#pragma once

#include <lcdsim/buses/checks/timing.hpp>
#include <lcdsim/buses/core/driver.hpp>

namespace lcdsim {

/// The blanking around a picture: horizontal figures in pixels, vertical ones in lines.
struct RgbFormat {
  int hsync = 10, hback = 10, hfront = 38;
  int vsync = 1, vback = 1, vfront = 8;
  int clocks_a_pixel = 1;
  bool uses_enable = true;
  /// Of VSYNC, HSYNC, DE and DOTCLK: those opposite to active-low syncs, an active-high DE and
  /// data taken as DOTCLK rises.
  PinSet inverted;
};

/// Drives a parallel RGB interface.
class RgbMaster {
 public:
  RgbMaster(Driver& driver, Limits limits) : driver_(driver), timing_(limits) {}

  Timing& timing() { return timing_; }
  /// Sends one frame. `beats` holds DB0..DB17 for each clock of the picture, line after line.
  void send_frame(const RgbFormat& format, int width, Span<std::uint32_t> beats);

 private:
  Driver& driver_;
  Timing timing_;
};

}  // namespace lcdsim
