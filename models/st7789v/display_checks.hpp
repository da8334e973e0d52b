#pragma once

#include <lcdsim/models/core/glass.hpp>

#include "display_path.hpp"
#include "lasting_fault.hpp"

namespace lcdsim::st7789v {

/// Follows the registers for what spoils the picture, and judges it when it has had its effect.
class DisplayChecks {
 public:
  explicit DisplayChecks(const Finish& finish);

  void follow(const Registers& registers, const DisplayPath& path, Time now, Checker& checker);
  /// A reset has undone whatever was set up. Returns whether the picture had been shown.
  bool reset() {
    shown_right_ = false;
    return std::exchange(shown_, false);
  }
  /// The host has started a frame from its pins.
  void frame_synced(Time now, Checker& checker);
  /// `drawn_at` is when the last pixel since a reset was written, or never.
  void conclude(const Registers& registers, Time drawn_at, Time now, Checker& checker) const;

 private:
  LastingFault scroll_area_, unavailable_mode_, unscanned_;
  Time frame_time_{};
  bool normally_white_;
  bool shown_ = false, shown_right_ = false;  ///< at any time since a reset
  bool synced_ = false;
};

/// Judges the window as RAM is accessed.
void check_window(const Registers& registers, Time now, Checker& checker);
/// Judges CASET or RASET as it is set, for what no orientation could make right.
void check_window_end(const Registers& registers, const Command& command, Time now,
                      Checker& checker);

}  // namespace lcdsim::st7789v
