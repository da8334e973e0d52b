#include "text.hpp"

#include <fmt/core.h>
#include <lcdsim/buses/core/names.hpp>
#include <utf8.h>

namespace lcdsim {

bool is_utf8(std::string_view text) { return utf8::is_valid(text.begin(), text.end()); }

std::string as_utf8(std::string_view text) {
  if (is_utf8(text)) return std::string(text);
  std::string result;
  for (const unsigned char latin1 : text) utf8::append(latin1, std::back_inserter(result));
  return result;
}

std::string printable(std::string_view text) {
  std::string result;
  for (const char *at = text.begin(), *valid_end = at; at != text.end();) {
    if (valid_end < at || at == text.begin()) valid_end = utf8::find_invalid(at, text.end());
    const char* const first = at;
    const char32_t code = at != valid_end ? utf8::unchecked::next(at) : 0;
    // XML has no place for U+FFFE and U+FFFF.
    if ((code < 0x20 && code != '\n') || (code >= 0x7F && code < 0xA0) || (code | 1) == 0xFFFF) {
      at = std::max(at, first + 1);
      for (const char* byte = first; byte != at; ++byte)
        result += fmt::format("\\x{:02x}", static_cast<unsigned char>(*byte));
    } else {
      result.append(first, at);
    }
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
