#include "names.hpp"

#include <algorithm>
#include <numeric>

namespace lcdsim {
namespace {

constexpr std::size_t longest_quote = 60;
constexpr std::size_t longest_list = 24;

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (lower(letter) == lower(b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), lower);
  return result;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const auto first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

bool same_name(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower(x) == lower(y); });
}

bool starts_with(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

Names split(std::string_view text, char separator) {
  Names parts;
  for (std::size_t start = 0; start <= text.size();) {
    const auto end = std::min(text.find(separator, start), text.size());
    parts.emplace_back(trimmed(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

std::string joined(const Names& names, std::string_view separator) {
  std::string result;
  for (const auto& name : names) {
    if (&name != names.data()) result += separator;
    result += name;
  }
  return result;
}

std::string listed(Names names, std::string_view conjunction) {
  if (names.size() < 2) return joined(names);
  const std::string last = names.back();
  names.pop_back();
  return fmt::format("{} {} {}", joined(names), conjunction, last);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string quote(std::string_view text) {
  std::string result = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool continues_character = (byte & 0xC0) == 0x80;
    if (result.size() > longest_quote + (continues_character ? 3 : 0)) return result + "...'";
    result += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return result + "'";
}

InputError unknown_name(std::string_view what, std::string_view name, const Names& known) {
  const auto typed = name.substr(0, longest_quote);
  const auto nearest = std::min_element(known.begin(), known.end(), [&](auto& a, auto& b) {
    return edit_distance(typed, a) < edit_distance(typed, b);
  });
  const auto unknown = fmt::format("unknown {} {}", what, quote(name));
  if (nearest == known.end()) return InputError("{}; there are none here", unknown);
  const auto distance = edit_distance(typed, *nearest);
  if (distance < typed.size() && distance <= std::max<std::size_t>(2, typed.size() / 3)) {
    return InputError("{}; did you mean '{}'?", unknown, *nearest);
  }
  Names distinct;
  for (const std::string& each : known) {
    if (std::count(distinct.begin(), distinct.end(), each) == 0) distinct.push_back(each);
    if (distinct.size() > longest_list)
      return InputError("{}; the nearest is '{}'", unknown, *nearest);
  }
  return InputError("{}; choose from {}", unknown, joined(distinct));
}

}  // namespace lcdsim
