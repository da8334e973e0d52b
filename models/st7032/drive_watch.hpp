#pragma once

#include <lcdsim/models/core/contrast.hpp>

namespace lcdsim::st7032 {

/// Judges the drive voltage that the driver sets, for as long as text is shown with it.
class DriveWatch {
 public:
  /// What the registers make of the supply.
  struct Drive {
    bool follower = false, booster = false;
    double gain = 0;
    int contrast = 0;
    Voltage v0, vout;
    Time set_at = never;
  };

  /// From now on, text is shown with this drive; or none is.
  void follow(const Setup& setup, const std::optional<Drive>& shown, Time now, Checker& checker);
  /// `last` is the drive at the end, if the display is on then.
  void conclude(const Setup& setup, const std::optional<Drive>& last, Time now,
                Checker& checker) const;

 private:
  Drive faulty_;                     ///< the latest that spoilt the text
  Time faulty_since_ = never;        ///< if it still does
  std::optional<Drive> unreadable_;  ///< one that was never corrected
  bool was_readable_ = false;
};

}  // namespace lcdsim::st7032
