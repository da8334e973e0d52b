#pragma once

#include <lcdsim/models/core/setup.hpp>

#include "rom.hpp"

namespace lcdsim::character {

constexpr Option rom_option(std::string_view choices) {
  return {"rom", choices, "the character ROM, or a file of glyphs that replace the default's",
          check_rom_file};
}

inline constexpr Option cell_option{"cell", "5x8|5x11",
                                    "5x11: one-row glass that has the dots for the tall font"};

/// For Family::glass, with cell_option.
inline Glass glass_with_cells(const Setup& setup) {
  Glass glass = monochrome_glass(setup);
  if (setup.option(cell_option.name) != "5x11") return glass;
  if (glass.rows > 1 || setup.option("layout") == "split")
    throw InputError("cells of 5x11 need glass with one line, as the tall font has no second");
  glass.cell_rows = tall_cell_height;
  return glass.with_cells(glass.columns, 1);
}

}  // namespace lcdsim::character
