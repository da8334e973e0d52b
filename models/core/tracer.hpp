#pragma once

#include "device.hpp"

namespace lcdsim {

/// Follows the inside of a display, and tells of each change at the time that it has on the chip.
/// As the display's observer it is also called between the host's edges.
class Tracer : public Observer {
 public:
  /// The part of a run in which the scan is followed.
  struct Window {
    Time from{}, to = forever;
  };

  bool wants_wires() const override { return follows_fields_ || window_; }
  bool wants_traffic() const override { return follows_fields_; }
  Time next_sample() const override;
  void on_wires(Time at, const Levels& levels) override;
  void on_traffic(Time /*at*/, const std::string& /*description*/) override { is_stale_ = true; }
  /// Looks at everything, as the display has it now.
  void sample();

 protected:
  /// It must outlive the tracer's use.
  void set_device(const Device& device) { device_ = &device; }
  const Device& device() const { return *device_; }
  void follow_fields() { follows_fields_ = is_stale_ = true; }
  /// The oscillator has hundreds of edges for each other change, so it can be left out.
  void follow_scan(Window window, bool with_oscillator);

  // Times never go back, and a call may bring no change.
  virtual void on_fields(Time at, const std::vector<Field>& fields) = 0;
  /// `segments` were latched as the line began.
  virtual void on_scan(Time at, const ScanState& state, const Segments& segments) = 0;
  virtual void on_scan_end(Time /*at*/) {}

 private:
  void sample_scan();

  const Device* device_ = nullptr;
  bool follows_fields_ = false, follows_oscillator_ = false, is_stale_ = false;
  std::optional<Window> window_;
  Time now_{}, fields_due_ = forever, scan_due_ = forever;
  int latched_line_ = ScanState::no_line;
  Segments segments_;
};

}  // namespace lcdsim
