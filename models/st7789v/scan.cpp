#include "scan.hpp"

#include <algorithm>

namespace lcdsim::st7789v {
namespace {

constexpr int blank_frames_after_waking = 2;

Pixel* line_in(std::vector<Pixel>& panel, int line) {
  return panel.data() + std::ptrdiff_t{line} * ram_columns;
}

const Pixel* row_in(const FrameMemory& ram, std::optional<int> row) {
  return row ? ram.pixels.data() + std::ptrdiff_t{*row} * ram_columns : nullptr;
}

}  // namespace

Scan::Scan() { step_of_row_.fill(-1); }

void Scan::stop(const DisplayPath& path) {
  // In place, as a second panel would cost a short run more than its traffic does.
  auto panel = std::move(panel_);
  *this = Scan();
  panel_ = std::move(panel);
  panel_.assign(std::size_t{ram_columns} * ram_rows, 0);
  wanted_ = current_ = path;
}

void Scan::set_path(const DisplayPath& path, Time now) {
  wanted_ = path;
  path_changed_ = true;
  calm_ = false;
  // These do not wait for the next frame.
  repaint_ = repaint_ || current_.negative != path.negative || current_.bgr != path.bgr;
  current_.negative = path.negative;
  current_.bgr = path.bgr;
  // TEON and TEOFF do not either, but STE's line does.
  const bool waits_for_line = path.te_line != 0 || current_.te_line != 0;
  if (!waits_for_line || !path.modes.tearing_effect)
    current_.modes.tearing_effect = path.modes.tearing_effect;
  current_.te_each_line = path.te_each_line;

  const bool waking = path.modes.awake && !current_.modes.awake;
  if (waking) blank_frames_ = blank_frames_after_waking;
  const bool waits_for_pins = next_event_ == forever && current_.modes.awake;
  if (waking || (waits_for_pins && (path.sync != current_.sync || !path.modes.awake))) {
    start_frame(now);
  }
}

void Scan::start_frame(Time at) {
  ++frame_;
  calm_ = true;
  synced_ = false;
  frame_start_ = at;
  step_ = rgb_lines_ = 0;
  repaint_ = std::exchange(path_changed_, false);
  if (repaint_) {
    const bool gates_moved = current_.gates != wanted_.gates ||
                             current_.flipped != wanted_.flipped ||
                             current_.first_gate != wanted_.first_gate;
    current_ = wanted_;
    if (gates_moved || !current_.modes.awake) std::fill(panel_.begin(), panel_.end(), 0);
    if (blank_frames_ > 0) {
      --blank_frames_;
      current_.modes.on = current_.modes.on && current_.sync == Sync::Rgb;
      path_changed_ = true;
      calm_ = false;
    }
    step_of_row_.fill(-1);
    for (int step = 0; step < ram_rows; ++step) {
      const auto row = current_.ram_row(step), line = current_.panel_line(step);
      if (!row || !line) continue;
      step_of_row_[*row] = step;
      line_of_row_[*row] = *line;
    }
  }
  plan_next_event();
}

void Scan::plan_next_event() {
  const bool timed = current_.modes.awake && current_.sync != Sync::Rgb;
  const int lines = step_ < ram_rows ? current_.back_porch + step_ : current_.total_lines();
  next_event_ = timed ? frame_start_ + lines * current_.line_time : forever;
}

void Scan::scan_line(const FrameMemory& ram, const Pixel* bypass) {
  const int step = step_++;
  const auto line = current_.panel_line(step), row = current_.ram_row(step);
  const bool stale = row && std::exchange(stale_rows_[*row], false);
  if (!line || !(repaint_ || stale || bypass != nullptr)) return;
  current_.paint(row && bypass != nullptr ? bypass : row_in(ram, row), line_in(panel_, *line));
}

void Scan::run_until(Time now, const FrameMemory& ram) {
  while (next_event_ <= now) {
    if (step_ < ram_rows) {
      scan_line(ram, nullptr);
      plan_next_event();
    } else if (current_.sync == Sync::Vsync && wanted_.sync == Sync::Vsync && wanted_.modes.awake) {
      next_event_ = forever;
    } else {
      // Once a whole frame has passed without a change, the ones after it are alike.
      const std::int64_t alike = calm_ ? (now - next_event_) / current_.frame_time() : 0;
      frame_ += alike;
      start_frame(next_event_ + alike * current_.frame_time());
    }
  }
}

bool Scan::vsync(Time now) {
  ever_synced_ = true;
  if (current_.sync == Sync::Oscillator || !current_.modes.awake) return true;
  if (current_.sync == Sync::Vsync && next_event_ != forever) return !synced_;
  start_frame(now);
  synced_ = true;
  return true;
}

void Scan::rgb_line(const FrameMemory& ram, const Pixel* bypass) {
  ++rgb_lines_;
  if (current_.sync != Sync::Rgb || !current_.modes.awake || step_ >= ram_rows) return;
  scan_line(ram, current_.bypass ? bypass : nullptr);
}

Scan::Position Scan::position(Time at) const {
  if (!current_.modes.awake) return {&current_, 0, forever};
  if (current_.sync == Sync::Rgb) return {&current_, std::int64_t{2} * rgb_lines_, forever};
  const DisplayPath* path = &current_;
  Time offset = at - frame_start_;
  if (offset >= current_.frame_time()) {
    if (wanted_.sync != Sync::Oscillator) return {path, 2 * current_.total_lines() - 1, forever};
    path = &wanted_;
    offset = (offset - current_.frame_time()) % wanted_.frame_time();
  }
  const Time half_line = path->line_time / 2;
  return {path, offset / half_line, at + half_line - offset % half_line};
}

bool Scan::tearing_effect(Time at) const {
  if (!wanted_.modes.tearing_effect) return false;
  const Position place = position(at);
  if (current_.sync == Sync::Rgb) return current_.modes.awake && (step_ == 0 || step_ == ram_rows);
  return place.path->tearing_effect_at(place.half_lines);
}

Time Scan::next_tearing_effect_change(Time after) const {
  if (!wanted_.modes.tearing_effect) return forever;
  const bool level = tearing_effect(after);
  const Time horizon = after + current_.frame_time() + 2 * wanted_.frame_time();
  for (Time at = position(after).next_half_line; at < horizon; at = position(at).next_half_line) {
    if (tearing_effect(at) != level) return at;
  }
  return forever;
}

std::vector<Pixel> Scan::settled_panel(const FrameMemory& ram) const {
  const bool unscanned = wanted_.sync != Sync::Oscillator && !ever_synced_;
  if ((wanted_.bypass || unscanned) && wanted_.modes.awake && wanted_.modes.on) return panel_;
  std::vector<Pixel> panel(panel_.size());
  for (int step = 0; step < ram_rows; ++step) {
    const auto line = wanted_.panel_line(step);
    if (line) wanted_.paint(row_in(ram, wanted_.ram_row(step)), line_in(panel, *line));
  }
  return panel;
}

}  // namespace lcdsim::st7789v
