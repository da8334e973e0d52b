#pragma once

#include <lcdsim/buses/checks/meters.hpp>
#include <lcdsim/buses/checks/wires.hpp>
#include <lcdsim/models/core/scan_state.hpp>
#include <lcdsim/models/core/setup.hpp>

namespace lcdsim::sbn1661g {

/// Counts frames: from the time with the on-chip oscillator, or from the CL and FR pins.
class FrameClock {
 public:
  explicit FrameClock(const Setup& setup);

  void update(Wires& wires, Checker& checker, int rows);
  void conclude(Time now, Checker& checker) const;
  std::int64_t frame(Time now) const;
  /// All but `com`, with the master at 1/`rows` duty.
  ScanState state_at(Time at, int rows) const;
  /// On an external clock, that of the usual 2 kHz.
  Time frame_time() const { return source_ == Source::Oscillator ? frame_time_ : 16_ms; }
  bool running() const {
    return source_ == Source::Oscillator || rose_at_ != never || fell_at_ != never;
  }
  const Meters& meters() const { return meters_; }

 private:
  enum class Source : std::uint8_t { Oscillator, Master, Slave };

  Source source_;
  Time frame_time_;
  Meters meters_;
  Time rose_at_ = never, fell_at_ = never, early_frame_at_ = never;
  int row_ = 0;
  bool slave_polarity_ = false;
  std::int64_t frame_ = 0;
};

}  // namespace lcdsim::sbn1661g
