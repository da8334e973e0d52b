#pragma once

#include <bitset>

#include <lcdsim/buses/core/units.hpp>

namespace lcdsim {

/// Forty characters of five dots.
constexpr int max_segments = 200;
/// Bit 0 is the first segment. A one drives its dot on.
using Segments = std::bitset<max_segments>;

/// How many commons and segments go to the glass. A TFT has neither.
struct DriveLines {
  int commons = 0, segments = 0;
};

/// Where a controller is in refreshing its glass, in logic levels.
struct ScanState {
  static constexpr int no_line = -1;

  int line = no_line;          ///< counted from the start of the frame
  Time next_change = forever;  ///< of anything but `osc`, unless the host causes one sooner

  // A monochrome controller.
  bool osc = false;
  Time next_osc_edge = forever;
  bool cl1 = false;       ///< the latch: a line starts as it falls
  bool m = false;         ///< the polarity of the drive
  std::uint32_t com = 0;  ///< a bit for each common that is selected

  // A TFT: where its next pixel goes, in the addresses of CASET and RASET.
  int ram_x = 0, ram_y = 0;
};

/// How a datasheet divides a frame.
struct Multiplex {
  int lines, clocks_in_a_line;
  bool alternates_in_each_line = false;  ///< rather than from one frame to the next
};

/// A clock whose phase follows from the time, so that it need not tick.
class ScanClock {
 public:
  ScanClock(Time start, Time period) : start_(start), period_(period) {}

  /// Goes on from the phase that it has at `at`.
  void retune(Time at, Time period);
  /// All but `com`.
  ScanState state_at(Time at, const Multiplex& multiplex) const;

 private:
  Time start_, period_;
};

}  // namespace lcdsim
