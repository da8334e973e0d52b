#pragma once

#include <deque>
#include <optional>
#include <vector>

#include <lcdsim/buses/core/pins.hpp>
#include <lcdsim/buses/core/units.hpp>
#include <lcdsim/frontends/core/files/input.hpp>

/// What a line of a table is, and what its cells say.
namespace lcdsim::capture {

using Cells = std::vector<std::string_view>;

struct NumberedLine {
  std::string text;
  std::uint64_t number;
};
using LinesAhead = std::deque<NumberedLine>;

/// The start of a table, from the line that `input` gave last, which shows how to read all of it.
LinesAhead read_ahead(std::string_view first, Input& input);

/// Takes off quotes and spaces, and drops the empty cells at the end.
void split_cells(std::string_view line, char separator, Cells& cells);
std::optional<Level> level_of(std::string_view cell);
/// Whether it is a fractional number that is no level.
bool is_analogue(std::string_view cell);

bool is_comment(std::string_view line);
/// The separator, if the line is a row of the table under `heading`. A row with a few cells of text
/// counts, so that a damaged first row is reported rather than taken for the heading.
std::optional<char> separator_of_row(std::string_view line, std::string_view heading);
/// Whether the line has nothing but units and dashes, as a second row of headings may.
bool is_row_of_units(std::string_view line);

/// "24 MHz", "1,5 MHz" or "100 MSa/s". Nothing for "500,000 Hz", whose comma is ambiguous.
std::optional<Frequency> parse_stated_rate(std::string text);

}  // namespace lcdsim::capture
