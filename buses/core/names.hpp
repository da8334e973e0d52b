#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "error.hpp"

namespace lcdsim {

using Names = std::vector<std::string>;

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);
bool same_name(std::string_view a, std::string_view b);
bool starts_with(std::string_view text, std::string_view prefix);
Names split(std::string_view text, char separator);
std::string joined(const Names& names, std::string_view separator = ", ");
/// "a, b and c"
std::string listed(Names names, std::string_view conjunction = "and");
/// "1 error", "2 errors"
std::string counted(std::uint64_t count, std::string_view noun);

/// A user's text in quotes, shortened and with control characters spelt out.
std::string quote(std::string_view text);

/// The error for a name that is not among `known`: suggests the nearest, or lists them.
InputError unknown_name(std::string_view what, std::string_view name, const Names& known);

/// The row of `table` whose `name` member matches in any letter case.
template <class Table>
const auto& find_named(const Table& table, std::string_view name, std::string_view what) {
  Names known;
  for (const auto& row : table) {
    if (same_name(row.name, name)) return row;
    known.emplace_back(row.name);
  }
  throw unknown_name(what, name, known);
}

/// A row for tables that only give values their names.
template <class T>
struct Named {
  std::string_view name;
  T value;
};

}  // namespace lcdsim
