#include "text.hpp"

#include <fmt/core.h>
#include <lcdsim/buses/core/names.hpp>

namespace lcdsim {

std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t index) { return static_cast<unsigned char>(text[index]); };
  if (byte(0) < 0x80) return 1;
  const std::size_t length = byte(0) < 0xE0 ? 2 : byte(0) < 0xF0 ? 3 : 4;
  if (byte(0) < 0xC2 || byte(0) > 0xF4 || text.size() < length) return 0;
  char32_t code = byte(0) & (0x7F >> length);
  for (std::size_t index = 1; index < length; ++index) {
    if ((byte(index) & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte(index) & 0x3F);
  }
  constexpr char32_t min[] = {0, 0, 0x80, 0x800, 0x10000};
  const bool is_character = (code < 0xD800 || code > 0xDFFF) && (code & ~1U) != 0xFFFE;
  return code >= min[length] && code <= 0x10FFFF && is_character ? length : 0;
}

bool is_utf8(std::string_view text) {
  while (!text.empty() && character_length(text) > 0) text.remove_prefix(character_length(text));
  return text.empty();
}

void append_utf8(std::string& text, char32_t character) {
  const int more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  constexpr char32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(leads[more] | character >> (6 * more));
  for (int left = more - 1; left >= 0; --left) {
    text += static_cast<char>(0x80 | (character >> (6 * left) & 0x3F));
  }
}

std::string as_utf8(std::string_view text) {
  if (is_utf8(text)) return std::string(text);
  std::string result;
  for (const char c : text) append_utf8(result, static_cast<unsigned char>(c));
  return result;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    const auto first = static_cast<unsigned char>(text[0]);
    const bool is_c1 = length == 2 && first == 0xC2 && static_cast<unsigned char>(text[1]) < 0xA0;
    const bool spelt = length == 0 || is_c1 || first == 0x7F || (first < 0x20 && first != '\n');
    result += spelt ? fmt::format("\\x{:02x}", first) : std::string(text.substr(0, length));
    text.remove_prefix(spelt ? 1 : length);
  }
  return result;
}

std::string escape_markup(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    const bool is_special = std::string_view("<>&\"'").find(c) != std::string_view::npos;
    result += is_special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return result;
}

std::string indented(std::string_view text) {
  std::string result = "    ";
  for (const char letter : trimmed(text)) {
    result += letter;
    if (letter == '\n') result += "    ";
  }
  return result;
}

std::string hex_list(const std::vector<std::uint32_t>& words) {
  constexpr std::size_t max_shown = 64;
  Names digits;
  for (std::size_t index = 0; index < std::min(words.size(), max_shown); ++index)
    digits.push_back(fmt::format("{:02X}h", words[index]));
  return words.empty() ? "nothing" : joined(digits, " ") + (words.size() > max_shown ? " ..." : "");
}

}  // namespace lcdsim
