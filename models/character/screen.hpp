#pragma once

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/models/core/glass.hpp>
#include <lcdsim/models/core/scan_state.hpp>

#include "core.hpp"
#include "rom.hpp"

namespace lcdsim::character {

/// How a controller's RAM reaches the glass.
struct Screen {
  Glass glass;
  const Rom* rom = nullptr;
  int cgram_codes = 16;  ///< codes below this come from CGRAM
  bool has_tall_font = true;
  bool split = false;  ///< one row of glass shows both lines, side by side
  /// On a chip with 80 segments and 16 commons, whose straps can reverse either.
  bool segments_reversed = false, commons_reversed = false;

  Image dots(const Core& core, bool blink_phase) const;
  /// Those that the glass uses, with the ones of any extension drivers.
  int segment_count() const;
  Segments segments(const Core& core, int line, bool blink_phase) const;
  Names text(const Core& core) const;
  std::vector<std::uint32_t> encode(std::string_view text) const;
  /// The DDRAM address behind a dot, unless its common is not scanned.
  std::optional<std::uint8_t> address_behind(const Core& core, int x, int y) const;
  /// Whether a cell of the glass shows `address`.
  bool shows(const Core& core, std::uint8_t address) const;
  /// The rows that only the first line's commons drive: see Picture::dark_rows.
  std::vector<bool> rows_of_first_line() const;
  /// As in Picture.
  std::vector<bool> unscanned_rows(const Core& core) const;
  /// A code that is on the glass although its rows in CGRAM were not all written.
  std::optional<std::uint8_t> undefined_glyph(const Core& core) const;
  bool is_tall(const Core& core) const;
  int segment_of(int x) const { return segments_reversed ? 79 - x : x; }
  /// Turns a common's number into its line of the scan, and back.
  int common_of(int line) const { return commons_reversed ? 2 * cell_height - 1 - line : line; }

 private:
  struct Source {
    std::uint8_t address;
    int row, column;  ///< within the glyph
  };

  std::optional<Source> source_of(const Core& core, int x, int y) const;
  std::optional<Source> source_at(const Core& core, int common, int segment) const;
  bool is_on(const Core& core, const Source& source, bool blink_phase) const;
  const Cell& cgram_row(const Core& core, std::uint32_t code, int row) const;
  std::string_view text_of(const Core& core, std::uint32_t code) const;
};

}  // namespace lcdsim::character
