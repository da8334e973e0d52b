#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace lcdsim {

bool is_utf8(std::string_view text);
/// `text` as it is if it is UTF-8, and otherwise read as Latin-1.
std::string as_utf8(std::string_view text);

/// Valid UTF-8 that cannot steer a terminal: control characters but for line feeds are spelt out.
std::string printable(std::string_view text);
/// Printable text that stays text in HTML.
std::string escape_markup(std::string_view text);
/// Trimmed, and with four spaces before each line.
std::string indented(std::string_view text);

/// "48h 69h"; a long list is cut short.
std::string hex_list(const std::vector<std::uint32_t>& words);

}  // namespace lcdsim
