#pragma once

#include "display_path.hpp"

namespace lcdsim::st7789v {

/// Refreshes the panel from RAM, line by line, but only when asked what has become of it.
class Scan {
 public:
  /// It has no panel until stop() is called.
  Scan();

  /// Scans every line that is due by `now`. Call it before RAM or the path changes.
  void catch_up(Time now, const FrameMemory& ram) {
    if (now >= next_event_) run_until(now, ram);
  }
  /// Until this time, RAM can change without a catch_up().
  Time next_event() const { return next_event_; }

  void set_path(const DisplayPath& path, Time now);
  /// Blanks the panel and stops at once, as a reset does.
  void stop(const DisplayPath& path);
  void touch(int row) {
    stale_rows_[row] = true;
    calm_ = false;
  }

  // Timing from the pins.
  /// Starts a frame if the path waits for VSYNC. False if the last one is still being scanned.
  bool vsync(Time now);
  /// Scans the next line, from `bypass` if the path goes past RAM.
  void rgb_line(const FrameMemory& ram, const Pixel* bypass);
  void rgb_blank_line() { ++rgb_lines_; }

  /// The frame and panel line in which a change to `row` shows first, if it shows.
  struct Showing {
    std::int64_t frame;
    int line;
  };
  std::optional<Showing> showing(int row) const {
    const int step = step_of_row_[row];
    if (step < 0) return std::nullopt;
    return Showing{frame_ + (step < step_ ? 1 : 0), line_of_row_[row]};
  }

  /// The line counter that GSCAN reads.
  int line_at(Time at) const { return static_cast<int>(position(at).half_lines / 2); }
  /// Before which that stays as it is.
  Time next_line_change(Time after) const { return position(after).next_half_line; }
  bool tearing_effect(Time at) const;
  Time next_tearing_effect_change(Time after) const;

  const DisplayPath& path() const { return wanted_; }
  const std::vector<Pixel>& panel() const { return panel_; }
  std::vector<Pixel>& panel() { return panel_; }
  std::vector<Pixel> settled_panel(const FrameMemory& ram) const;

 private:
  struct Position {
    const DisplayPath* path;
    std::int64_t half_lines;
    Time next_half_line;
  };

  void run_until(Time now, const FrameMemory& ram);
  void start_frame(Time at);
  void scan_line(const FrameMemory& ram, const Pixel* bypass);
  void plan_next_event();
  Position position(Time at) const;

  DisplayPath wanted_, current_;
  std::vector<Pixel> panel_;
  std::array<bool, ram_rows> stale_rows_{};
  std::array<int, ram_rows> step_of_row_{}, line_of_row_{};
  Time frame_start_ = never, next_event_ = forever;
  std::int64_t frame_ = 0;
  int step_ = ram_rows;  ///< the next to be scanned
  int rgb_lines_ = 0, blank_frames_ = 0;
  bool calm_ = false;  ///< nothing has changed since this frame began
  bool path_changed_ = false, repaint_ = false;
  bool ever_synced_ = false;
  bool synced_ = false;  ///< this frame was started by the VSYNC pin
};

}  // namespace lcdsim::st7789v
