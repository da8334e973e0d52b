#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace lcdsim {
class Setup;
}

namespace lcdsim::character {

struct Glyph {
  std::array<std::uint8_t, 11> rows{};  ///< from the top, with bit 4 at the left
  std::string text = " ";
};

using Rom = std::array<Glyph, 256>;

/// A00, A02, 0A or 0B (of the ST7066U), 0D or 0A-001 (of the RW1063).
const Rom& rom(std::string_view name);

/// What the option rom chooses: one of those, `usual`, or `usual` with the glyphs of a file.
/// Throws InputError.
const Rom& rom_for(const Setup& setup, std::string_view usual);
/// For Option::check.
void check_rom_file(std::string_view path);

}  // namespace lcdsim::character
