#include <algorithm>

#include "steps.hpp"

namespace lcdsim::steps {

Script parse_console_line(const std::string& line, const Setup& setup, bool has_program) {
  const std::string_view typed = trimmed(line);
  const auto gap = std::min(typed.find_first_of(" :"), typed.size());
  const std::string name(typed.substr(0, gap));
  std::string value(trimmed(typed.substr(std::min(gap + 1, typed.size()))));
  const bool is_plain = !value.empty() && value.find_first_of("[{\"'") != 0;
  if (is_plain && same_name(name, "text")) {
    value = "'" + joined(split(value, '\''), "''") + "'";
  } else if (is_plain &&
             (same_name(name, "command") || same_name(name, "data") || same_name(name, "nibble"))) {
    std::replace(value.begin(), value.end(), ',', ' ');
    Names words = split(value, ' ');
    words.erase(std::remove(words.begin(), words.end(), ""), words.end());
    value = "[" + joined(words) + "]";
  }
  const Options options;
  Context context{setup, options, has_program};
  return compile_steps(Node::parse("console", fmt::format("- {}: {}", name, value)), context);
}

}  // namespace lcdsim::steps
