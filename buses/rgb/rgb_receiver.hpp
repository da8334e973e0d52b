#pragma once

#include <lcdsim/buses/checks/meters.hpp>
#include <lcdsim/buses/checks/wires.hpp>

namespace lcdsim {

/// One dot clock of an RGB interface.
struct RgbBeat {
  Time at;
  PinSet ones;  ///< VSYNC, HSYNC, DE and the data lines, as they are on the wires
};

/// Samples and checks a parallel RGB interface.
class RgbReceiver {
 public:
  explicit RgbReceiver(Limits limits) : meters_(limits) {}

  /// Returns the beat that this change completes, if any. A line that the sampling edge
  /// launches arrives after it.
  std::optional<RgbBeat> update(const Wires& wires, Checker& checker, bool on_falling_edge,
                                PinSet data_lines, bool uses_enable);
  const Meters& meters() const { return meters_; }

 private:
  void follow_changes(PinSet changed, PinSet data_lines, bool uses_enable, Time now,
                      Checker& checker);

  Meters meters_;
  SteadyLines sync_{Interval::SyncSetup, Interval::SyncHold};
  SteadyLines enable_{Interval::EnableSetup, Interval::EnableHold};
  SteadyLines data_{Interval::DataSetup, Interval::DataHold};
  Time rose_at_ = never, fell_at_ = never;
};

}  // namespace lcdsim
