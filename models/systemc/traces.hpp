#pragma once

#include <lcdsim/models/core/tracer.hpp>

#include "display_module.hpp"

namespace lcdsim {

/// A module's registers and scan, for waveforms and its drive outputs. The display may have run
/// ahead, so each change waits here until the kernel gets to its time.
class Traces final : public Tracer {
 public:
  Traces(DisplayModule& module, const Device& display) : module_(module) { set_device(display); }

  void trace_fields(sc_core::sc_trace_file* file, const std::string& name);
  void trace_scan(sc_core::sc_trace_file* file, const std::string& name);
  using Tracer::follow_scan;

  /// Shows what is due by `now`. Returns when to call it again.
  Time play(Time now);

 private:
  struct FieldChange {
    Time at;
    std::size_t index;
    std::uint32_t value;
  };
  struct ScanChange {
    Time at;
    ScanState state;
    Segments segments;
  };

  void on_fields(Time at, const std::vector<Field>& fields) override;
  void on_scan(Time at, const ScanState& state, const Segments& segments) override;
  void show(const ScanChange& change);

  DisplayModule& module_;
  std::deque<FieldChange> field_changes_;
  std::deque<ScanChange> scan_changes_;
  std::vector<std::uint32_t> latest_fields_;

  // What the trace files look at.
  std::vector<std::uint32_t> fields_;
  ScanChange scan_{};
  SegmentBits seg_;
};

}  // namespace lcdsim
