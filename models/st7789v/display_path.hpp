#pragma once

#include "frame_memory.hpp"

namespace lcdsim::st7789v {

/// What starts a frame and times its lines: RAMCTRL's DM field.
enum class Sync : std::uint8_t { Oscillator, Rgb, Vsync };

/// What the registers say about the way from RAM to the panel. The scan takes it a frame at a time.
struct DisplayPath {
  DisplayPath() = default;
  DisplayPath(const Registers& registers, Frequency oscillator);

  /// The panel's line at scan step `step`, unless no gate is driven then.
  std::optional<int> panel_line(int step) const;
  /// The RAM row shown at `step`, unless the line is blank.
  std::optional<int> ram_row(int step) const;
  /// Writes a line of the panel from `source`, or blanks it if that is null.
  void paint(const Pixel* source, Pixel* line) const;

  int total_lines() const { return back_porch + ram_rows + front_porch; }
  Time frame_time() const { return total_lines() * line_time; }
  /// The level of TE, `half_lines` into a frame.
  bool tearing_effect_at(std::int64_t half_lines) const;

  Registers::Modes modes;
  Sync sync = Sync::Oscillator;
  bool bypass = false;  ///< RGB data goes past RAM
  bool negative = true, bgr = false, bottom_up = false, flipped = false, flips_all = true;
  bool hidden_lines_lit = false, te_each_line = false;
  int partial_start = 0, partial_end = 0;
  int scroll_top = 0, scroll_height = 0, scroll_start = 0;
  int first_gate = 0, gates = ram_rows;
  int back_porch = 1, front_porch = 1, te_line = 0;
  Time line_time = 1_us;
  double gamma = 2.2;
  /// Digital gamma: the level that is shown for each level in RAM.
  struct Tables {
    std::array<std::uint8_t, 64> red, blue;
  };
  std::optional<Tables> tables;
};

}  // namespace lcdsim::st7789v
