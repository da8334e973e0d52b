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
  sync = r[DM] == 1 ? Sync::Rgb : r[DM] == 2 ? Sync::Vsync : Sync::Oscillator;
  if (sync != Sync::Oscillator) modes.partial = modes.scrolling = false;
  bypass = sync == Sync::Rgb && r[WO];
  // IPS glass is normally black, so the chip's plain output is a negative on it.
  negative = modes.inverted == r.differs_from_default(XINV);
  bgr = r.orientation().bgr;
  bottom_up = r.orientation().bottom_up;
  flipped = r[GS] != r.differs_from_default(XGS);
  flips_all = r[TMG];
  hidden_lines_lit = r[NDL];
  te_each_line = r[TEM];
  te_line = r[TE_LINE];
  partial_start = r[PSL];
  partial_end = r[PEL];
  scroll_top = r[TFA];
  scroll_height = ram_rows - scroll_top - r[BFA];
  scroll_start = r[VSP];
  gates = 8 * (r[NL] + 1);
  first_gate = 8 * r[SCN];
  gamma = gammas[r.gamma_curve()];
  if (r[DGM] && !modes.idle) {
    Tables& levels = tables.emplace();
    for (std::size_t level = 0; level < levels.red.size(); ++level) {
      levels.red[level] = r.byte(DGMLUTR, level) >> 2;
      levels.blue[level] = r.byte(DGMLUTB, level) >> 2;
    }
  }

  // Idle and partial mode may have rates and porches of their own; partial wins.
  const bool is_special = modes.partial || modes.idle;
  const bool own_rate = is_special && r[FRSEN], own_porch = is_special && r[PSEN];
  const int rtn = r[!own_rate ? RTNA : modes.partial ? RTNC : RTNB];
  back_porch = own_porch ? 4 * r[modes.partial ? BPC : BPB] : r[BPA];
  front_porch = own_porch ? 4 * r[modes.partial ? FPC : FPB] : r[FPA];
  const int clocks = (250 + 16 * rtn) << r[DIV];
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
