#include "screen.hpp"

#include <algorithm>

namespace lcdsim::character {
namespace {

constexpr std::string_view custom_characters[] = {"⓪", "①", "②", "③", "④", "⑤", "⑥", "⑦"};

/// What people type for a ROM's look-alike, where it lacks the character itself.
constexpr Named<std::string_view> stand_ins[] = {{"°", "ﾟ"}, {"µ", "μ"}, {"μ", "µ"}, {"Ω", "Ω"}};

}  // namespace

bool Screen::is_tall(const Core& core) const {
  return has_tall_font && core.reg.tall && !core.reg.two_lines;
}

std::optional<Screen::Source> Screen::source_of(const Core& core, int x, int y) const {
  // A controller has two lines. Rows three and four of the glass continue them.
  const int glass_row = y / cell_height;
  int common = y % (2 * cell_height);
  int segment = segment_of(x + glass_row / 2 * glass.width);
  if (split && x >= glass.width / 2) {
    common += cell_height;
    segment -= glass.width / 2;
  }
  return source_at(core, common_of(common), segment);
}

std::optional<Screen::Source> Screen::source_at(const Core& core, int common, int segment) const {
  int line = 0;
  int row = common;
  if (core.reg.two_lines) {
    line = common / cell_height;
    row = common % cell_height;
  } else if (core.reg.double_height) {
    row = common / 2;
  } else if (common >= (is_tall(core) ? tall_cell_height : cell_height)) {
    return std::nullopt;
  }
  return Source{core.address_at(line, segment / cell_width), row, segment % cell_width};
}

const Cell& Screen::cgram_row(const Core& core, std::uint32_t code, int row) const {
  return core.cgram[(is_tall(core) ? code & 6 : code & 7) * cell_height + row];
}

bool Screen::is_on(const Core& core, const Source& source, bool blink_phase) const {
  const int cursor_row = (is_tall(core) ? tall_cell_height : cell_height) - 1;
  const std::uint32_t code = core.ddram_at(source.address).value;
  const std::uint32_t pattern = static_cast<int>(code) < cgram_codes
                                    ? cgram_row(core, code, source.row).value
                                    : (*rom)[code].rows[source.row];
  const bool marked =
      source.address == core.reg.ac &&
      ((core.reg.blink && blink_phase) || (core.reg.cursor && source.row == cursor_row));
  return marked || bit(pattern, cell_width - 1 - source.column);
}

Image Screen::dots(const Core& core, bool blink_phase) const {
  Image image(glass.width, glass.height, dot_off);
  if (!core.reg.display) return image;
  for (int y = 0; y < glass.height; ++y) {
    for (int x = 0; x < glass.width; ++x) {
      const auto source = source_of(core, x, y);
      if (source && is_on(core, *source, blink_phase)) image.at(x, y) = dot_on;
    }
  }
  return image;
}

int Screen::segment_count() const {
  return std::min(split ? glass.width / 2 : (glass.rows + 1) / 2 * glass.width, max_segments);
}

Segments Screen::segments(const Core& core, int line, bool blink_phase) const {
  Segments on;
  for (int pin = 0; core.reg.display && pin < segment_count(); ++pin) {
    const auto source = source_at(core, line, segment_of(pin));
    on[pin] = source && is_on(core, *source, blink_phase);
  }
  return on;
}

std::string_view Screen::text_of(const Core& core, std::uint32_t code) const {
  if (static_cast<int>(code) >= cgram_codes) return (*rom)[code].text;
  return custom_characters[is_tall(core) ? code >> 1 & 3 : code & 7];
}

Names Screen::text(const Core& core) const {
  Names rows(glass.rows);
  for (int row = 0; row < glass.rows; ++row) {
    for (int column = 0; column < glass.columns; ++column) {
      // A tall or double-height character belongs to the row that it starts in.
      const int top = row * cell_height + (commons_reversed ? cell_height - 1 : 0);
      const auto source = source_of(core, column * cell_width, top);
      const bool shown = core.reg.display && source && source->row == 0;
      rows[row] += shown ? text_of(core, core.ddram_at(source->address).value) : " ";
    }
  }
  return rows;
}

std::optional<std::uint8_t> Screen::address_behind(const Core& core, int x, int y) const {
  const auto source = source_of(core, x, y);
  return source ? std::optional(source->address) : std::nullopt;
}

bool Screen::shows(const Core& core, std::uint8_t address) const {
  for (int y = 0; y < glass.height; y += glass.cell_rows) {
    for (int x = 0; x < glass.width; x += cell_width) {
      if (address_behind(core, x, y) == address) return true;
    }
  }
  return false;
}

std::vector<bool> Screen::rows_of_first_line() const {
  std::vector<bool> rows(glass.rows);
  for (int row = 0; glass.rows > 1 && row < glass.rows; row += 2) rows[row] = true;
  return rows;
}

std::vector<bool> Screen::unscanned_rows(const Core& core) const {
  std::vector<bool> rows(glass.height);
  for (int y = 0; y < glass.height; ++y) rows[y] = !source_of(core, 0, y);
  return rows;
}

std::optional<std::uint8_t> Screen::undefined_glyph(const Core& core) const {
  for (int y = 0; core.reg.display && y < glass.height; ++y) {
    for (int x = 0; x < glass.width; x += cell_width) {
      const auto source = source_of(core, x, y);
      if (!source) continue;
      const std::uint32_t code = core.ddram_at(source->address).value;
      if (static_cast<int>(code) >= cgram_codes) continue;
      if (cgram_row(core, code, source->row).written == never) return code;
    }
  }
  return std::nullopt;
}

std::vector<std::uint32_t> Screen::encode(std::string_view text) const {
  // From 20h on, so that of two codes for one character the ASCII one wins.
  std::vector<Named<std::uint32_t>> spellings;
  for (std::uint32_t index = 0; index < rom->size(); ++index) {
    const std::uint32_t code = (index + 0x20) % rom->size();
    const bool is_custom = static_cast<int>(code) < cgram_codes;
    spellings.push_back(
        {is_custom ? custom_characters[code & 7] : std::string_view((*rom)[code].text), code});
  }
  for (const auto& [typed, shown] : stand_ins) {
    for (std::uint32_t code = 0; code < rom->size(); ++code) {
      if ((*rom)[code].text == shown) spellings.push_back({typed, code});
    }
  }

  std::vector<std::uint32_t> codes;
  while (!text.empty()) {
    Named<std::uint32_t> longest{};
    for (const auto& spelling : spellings) {
      if (spelling.name.size() > longest.name.size() && starts_with(text, spelling.name)) {
        longest = spelling;
      }
    }
    if (longest.name.empty()) {
      std::size_t length = 1;
      while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;
      throw InputError("the display's ROM has no {}", quote(text.substr(0, length)));
    }
    codes.push_back(longest.value);
    text.remove_prefix(longest.name.size());
  }
  return codes;
}

}  // namespace lcdsim::character
