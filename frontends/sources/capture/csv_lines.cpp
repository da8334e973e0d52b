#include "csv_lines.hpp"

#include <algorithm>
#include <cmath>

#include <lcdsim/buses/core/names.hpp>

#include "scope_tables.hpp"
#include "times.hpp"

namespace lcdsim::capture {
namespace {

constexpr char separators[] = {'\t', ';', '|', ',', ' '};

bool is_value(std::string_view cell) {
  return cell.empty() || level_of(cell) || parse_stamp(cell, 1);
}

bool names_time(std::string_view cell) {
  const std::string lower = lower_case(cell);
  return starts_with(lower, "time") || starts_with(lower, "sample") || unit_in_heading(lower);
}

/// An oscilloscope lists its settings above the table, as in "Vertical Scale,1,1".
bool is_setting(std::string_view first_cell, std::string_view cell_above) {
  const auto is_of_a_word = [](unsigned char each) {
    return std::isalpha(each) != 0 || each == ' ';
  };
  return !is_value(first_cell) && !names_time(cell_above) &&
         std::all_of(first_cell.begin(), first_cell.end(), is_of_a_word);
}

}  // namespace

LinesAhead read_ahead(std::string_view first, Input& input) {
  constexpr std::size_t max_bytes = std::size_t{2} << 20;
  LinesAhead lines;
  std::size_t bytes = 0;
  for (std::optional line = first; line; line = input.line()) {
    lines.push_back({std::string(*line), input.line_number()});
    if ((bytes += line->size() + sizeof(NumberedLine)) > max_bytes) break;
  }
  return lines;
}

void split_cells(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  bool quoted = false;
  for (std::size_t start = 0, at = 0; at <= line.size(); ++at) {
    if (at < line.size() && line[at] == '"') quoted = !quoted;
    if (at < line.size() && (quoted || line[at] != separator)) continue;
    auto cell = trimmed(line.substr(start, at - start));
    if (cell.size() >= 2 && cell.front() == cell.back() && (cell[0] == '"' || cell[0] == '\'')) {
      cell = trimmed(cell.substr(1, cell.size() - 2));
    }
    while (starts_with(cell, "\u00A0")) cell.remove_prefix(2);
    while (cell.size() >= 2 && cell.substr(cell.size() - 2) == "\u00A0") cell.remove_suffix(2);
    if (separator != ' ' || !cell.empty()) cells.push_back(cell);
    start = at + 1;
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

std::optional<Level> level_of(std::string_view cell) {
  if (cell == "0" || cell == "1") return cell == "1" ? Level::High : Level::Low;
  constexpr Named<Level> spellings[] = {{"L", Level::Low},      {"H", Level::High},
                                        {"false", Level::Low},  {"true", Level::High},
                                        {"Z", Level::Floating}, {"X", Level::Unknown}};
  for (const auto& spelling : spellings) {
    if (same_name(spelling.name, cell)) return spelling.value;
  }
  const auto number = parse_stamp(cell, 1);
  if (!number || number->seconds != 0 || (number->rest != 0 && std::abs(number->rest - 1) > 1e-9L))
    return std::nullopt;
  return number->rest == 0 ? Level::Low : Level::High;
}

bool is_analogue(std::string_view cell) {
  const auto number = parse_stamp(cell, 1);
  return number && number->seconds == 0 && number->has_fraction && !level_of(cell);
}

bool is_comment(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of(" \t\""), line.size()));
  if (line.empty() || (line[0] != '#' && line[0] != ';')) return false;
  // These are rows whose first cell is a spreadsheet's error, or empty.
  constexpr std::string_view damaged[] = {"#N/A",  "#VALUE!", "#REF!", "#DIV/0!",
                                          "#NUM!", "#NAME?",  ";0;",   ";1;"};
  return std::none_of(std::begin(damaged), std::end(damaged),
                      [&](std::string_view start) { return starts_with(line, start); });
}

std::optional<char> separator_of_row(std::string_view line, std::string_view heading) {
  if (is_comment(line)) return std::nullopt;
  Cells cells, headings;
  for (const char separator : separators) {
    split_cells(line, separator, cells);
    if (cells.size() >= 2 && std::all_of(cells.begin(), cells.end(), is_value)) return separator;
  }
  for (const char separator : separators) {
    split_cells(line, separator, cells);
    split_cells(heading, separator, headings);
    const auto values = std::count_if(cells.begin(), cells.end(), [](std::string_view cell) {
      return !cell.empty() && is_value(cell);
    });
    const bool fits =
        cells.size() <= headings.size() && 2 * static_cast<std::size_t>(values) > headings.size();
    const bool is_timed = cells.size() == headings.size() && values >= 3 &&
                          names_time(headings[0]) && parse_stamp(cells[0], 1);
    // Channels may have numbers for names, as in "Time,0,1,2".
    if (separator != ' ' && (fits || is_timed) && !names_time(cells[0]) &&
        !is_setting(cells[0], headings[0]))
      return separator;
  }
  return std::nullopt;
}

bool is_row_of_units(std::string_view line) {
  Cells cells;
  return std::any_of(std::begin(separators), std::end(separators), [&](char separator) {
    split_cells(line, separator, cells);
    if (!cells.empty() && same_name(cells[0], "Sequence")) return true;
    return std::all_of(cells.begin(), cells.end(), [](std::string_view cell) {
      const auto first = cell.find_first_not_of("-([ ");
      if (first == std::string_view::npos) return true;
      cell = cell.substr(first, cell.find_last_not_of(")]") + 1 - first);
      return volts_in(cell) || same_name(cell, "Value") ||
             (cell.find_first_of("([ _/") == cell.npos && unit_in_heading(cell));
    });
  });
}

std::optional<Frequency> parse_stated_rate(std::string text) {
  if (const auto comma = text.find(','); comma != std::string::npos) {
    if (std::min(text.find_first_not_of("0123456789", comma + 1), text.size()) == comma + 4)
      return std::nullopt;
    text[comma] = '.';
  }
  for (const std::string_view unit : {"Sa/s", "S/s"}) {
    if (const auto at = text.find(unit); at != std::string::npos)
      text.replace(at, unit.size(), "Hz");
  }
  try {
    return parse_frequency(text);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace lcdsim::capture
