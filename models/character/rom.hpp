#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace lcdsim::character {

struct Glyph {
  std::array<std::uint8_t, 11> rows{};  ///< from the top, with bit 4 at the left
  std::string text = " ";
};

using Rom = std::array<Glyph, 256>;

/// A00, A02, 0A (of the ST7066U), 0D or 0A-001 (of the RW1063).
const Rom& rom(std::string_view name);

}  // namespace lcdsim::character
