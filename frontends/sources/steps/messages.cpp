// Messages give times to four digits. Scenarios for release 1.0 quote them with eight.

#include <algorithm>

#include "steps.hpp"

namespace lcdsim::steps {
namespace {

constexpr int usual_digits = 4, released_digits = 8;

bool is_time_unit(std::string_view word) {
  word = word.substr(0, word.find_first_of(",;.)"));
  return word == "s" || word == "ms" || word == "us" || word == "ns";
}

double number_in(const std::string& word) { return std::strtod(word.c_str(), nullptr); }

std::string rounded(double number, int digits) { return fmt::format("{:.{}g}", number, digits); }

/// The figure of a time in a message with all its digits. Only a measurement still has them, so for
/// any other time they are those of `wanted`, if they round to it.
std::string in_full(const std::string& figure, const std::string& unit, const Finding& finding,
                    const std::string& wanted) {
  if (const auto& known = finding.measurement) {
    for (const auto& [time, text] :
         {std::pair{known->measured, known->text()}, {known->limit, known->limit_text()}}) {
      if (!starts_with(fmt::format("{} {}", figure, unit), text)) continue;
      const Time one = parse_time("1" + text.substr(text.find(' ')));
      return rounded(static_cast<double>(time.count()) / static_cast<double>(one.count()),
                     released_digits);
    }
  }
  const Names words = split(wanted, ' ');
  const auto longer = std::find_if(words.begin(), words.end(), [&](const std::string& word) {
    return word.find('.') != std::string::npos && rounded(number_in(word), usual_digits) == figure;
  });
  return longer != words.end() ? *longer : figure;
}

}  // namespace

bool has_in_message(const Finding& finding, const std::string& wanted) {
  if (finding.message.find(wanted) != std::string::npos) return true;
  Names words = split(finding.message, ' ');
  for (std::size_t index = 1; index < words.size(); ++index) {
    std::string& word = words[index - 1];
    const std::size_t start = word.find_first_not_of('(');
    if (is_time_unit(words[index]) && start != std::string::npos)
      word = word.substr(0, start) + in_full(word.substr(start), words[index], finding, wanted);
  }
  return joined(words, " ").find(wanted) != std::string::npos;
}

}  // namespace lcdsim::steps
