#include "display_path.hpp"

#include <algorithm>

namespace lcdsim::st7789v {
namespace {

constexpr Pixel white = 0x3FFFF;
constexpr double gammas[] = {2.2, 1.8, 2.5, 1.0};

}  // namespace

DisplayPath::DisplayPath(const Registers& registers, Frequency oscillator)
    : modes(registers.modes) {
  const Registers& r = registers;
  const int dm = r.field(RAMCTRL, 0, 1, 0);
  sync = dm == 3 ? Sync::Oscillator : static_cast<Sync>(dm);
  if (sync != Sync::Oscillator) modes.partial = modes.scrolling = false;
  bypass = sync == Sync::Rgb && r.flag(RGBCTRL, 0, 7);
  // IPS glass is normally black, so the chip's plain output is a negative on it.
  negative = modes.inverted == r.overridden(4);
  bgr = r.orientation().bgr;
  bottom_up = r.orientation().bottom_up;
  flipped = r.flag(GATECTRL, 2, 0) != r.overridden(0);
  flips_all = r.flag(GATECTRL, 2, 4);
  hidden_lines_lit = r.flag(PARCTRL, 0, 7);
  te_each_line = r.flag(TEON, 0, 0);
  te_line = r.word(STE);
  partial_start = r.word(PTLAR, 0);
  partial_end = r.word(PTLAR, 1);
  scroll_top = r.word(VSCRDEF, 0);
  scroll_height = ram_rows - scroll_top - r.word(VSCRDEF, 2);
  scroll_start = r.word(VSCSAD);
  gates = 8 * (r.field(GATECTRL, 0, 5, 0) + 1);
  first_gate = 8 * r.field(GATECTRL, 1, 5, 0);
  gamma = gammas[r.gamma_curve()];
  if (r.flag(DGMEN, 0, 2) && !modes.idle) {
    Tables& levels = tables.emplace();
    for (std::size_t level = 0; level < levels.red.size(); ++level) {
      levels.red[level] = r.byte(DGMLUTR, level) >> 2;
      levels.blue[level] = r.byte(DGMLUTB, level) >> 2;
    }
  }

  // Idle and partial mode may have rates and porches of their own; partial wins.
  const std::size_t mode = modes.partial ? 2 : modes.idle ? 1 : 0;
  const bool own_rate = mode > 0 && r.flag(FRCTRL1, 0, 4),
             own_porch = mode > 0 && r.flag(PORCTRL, 2, 0);
  const int rtn = own_rate ? r.field(FRCTRL1, mode, 4, 0) : r.field(FRCTRL2, 0, 4, 0);
  back_porch = own_porch ? 4 * r.field(PORCTRL, 2 + mode, 7, 4) : r.byte(PORCTRL, 0);
  front_porch = own_porch ? 4 * r.field(PORCTRL, 2 + mode, 3, 0) : r.byte(PORCTRL, 1);
  const int clocks = (250 + 16 * rtn) << r.field(FRCTRL1, 0, 1, 0);
  line_time = 2 * Frequency{2 * oscillator.hertz / clocks}.period();
}

std::optional<int> DisplayPath::panel_line(int step) const {
  const int position = bottom_up ? ram_rows - 1 - step : step;
  if (position >= gates) return std::nullopt;
  int line = first_gate + position;
  if (flipped) line = flips_all ? ram_rows - 1 - line : first_gate + gates - 1 - position;
  return line >= 0 && line < ram_rows ? std::optional(line) : std::nullopt;
}

std::optional<int> DisplayPath::ram_row(int step) const {
  if (!modes.awake || !modes.on) return std::nullopt;
  const bool after_start = step >= partial_start, before_end = step <= partial_end;
  const bool inside =
      partial_start <= partial_end ? after_start && before_end : after_start || before_end;
  if (modes.partial && !inside) return std::nullopt;
  int row = step;
  if (modes.scrolling && step >= scroll_top && step < scroll_top + scroll_height) {
    const int offset = (step + scroll_start - 2 * scroll_top) % scroll_height;
    row = scroll_top + (offset + scroll_height) % scroll_height;
  }
  return bottom_up ? ram_rows - 1 - row : row;
}

void DisplayPath::paint(const Pixel* source, Pixel* line) const {
  if (source == nullptr) {
    std::fill_n(line, ram_columns, modes.awake && modes.on && hidden_lines_lit ? white : 0);
    return;
  }
  if (tables) {
    std::transform(source, source + ram_columns, line, [&](Pixel pixel) {
      return Pixel{tables->red[pixel >> 12]} << 12 | (pixel & 0xFC0) | tables->blue[pixel & 0x3F];
    });
    source = line;
  }
  const Pixel inversion = negative ? white : 0;
  std::transform(source, source + ram_columns, line,
                 [&](Pixel pixel) { return pixel ^ inversion; });
  if (modes.idle) {
    std::for_each(line, line + ram_columns,
                  [](Pixel& pixel) { pixel = (pixel >> 5 & 0x1041) * 0x3F; });
  }
  if (bgr) {
    std::for_each(line, line + ram_columns, [](Pixel& pixel) {
      pixel = (pixel & 0x3F) << 12 | (pixel & 0xFC0) | pixel >> 12;
    });
  }
}

bool DisplayPath::tearing_effect_at(std::int64_t half_lines) const {
  if (!modes.awake || !modes.tearing_effect) return false;
  const std::int64_t line = half_lines / 2;
  if (te_line > 0) return line == te_line;
  if (line >= back_porch + ram_rows || line < back_porch - 1) return true;
  return te_each_line && line >= back_porch && half_lines % 2 == 1;
}

}  // namespace lcdsim::st7789v
