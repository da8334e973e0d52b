#include "tracer.hpp"

namespace lcdsim {

void Tracer::follow_scan(Window window, bool with_oscillator) {
  window_ = window;
  follows_oscillator_ = follows_oscillator_ || with_oscillator;
  scan_due_ = window.from;
}

Time Tracer::next_sample() const { return std::min(fields_due_, scan_due_); }

void Tracer::on_wires(Time at, const Levels& /*levels*/) {
  // An edge that a spike filter has held back comes late.
  now_ = std::max(now_, at);
  // Half a byte, or the end of a reset, makes no line of traffic.
  if (follows_fields_ && (is_stale_ || device_->passive_pins().empty() ||
                          device_->next_field_change() != fields_due_)) {
    on_fields(now_, device_->fields());
    fields_due_ = device_->next_field_change();
    is_stale_ = false;
  }
  if (window_ && now_ >= window_->from) sample_scan();
}

void Tracer::sample() {
  is_stale_ = true;
  Tracer::on_wires(device_->now(), {});
}

void Tracer::sample_scan() {
  if (now_ >= window_->to) {
    window_.reset();
    scan_due_ = forever;
    return on_scan_end(now_);
  }
  const ScanState state = device_->scan_at(now_);
  if (std::exchange(latched_line_, state.line) != state.line)
    segments_ =
        state.line != ScanState::no_line ? device_->latched_segments(state.line) : Segments();
  scan_due_ = std::min(
      {state.next_change, follows_oscillator_ ? state.next_osc_edge : forever, window_->to});
  on_scan(now_, state, segments_);
}

}  // namespace lcdsim
