#pragma once

// The right side of PIN=SOURCE. The ready ports use it too, and link none of the models.

#include <optional>

#include <strings.h>

#include "line.hpp"

namespace lcdsim::board {

/// What a pin map means by 0 or 1. "low" and "high" are always ties.
enum class BareDigit : std::uint8_t {
  Tie,
  LineIfNeeded,  ///< a line for a pin that the bus cannot do without, such as a strobe
  Line
};

/// Whether `source` ties a pin high, or low; nothing if it names a line.
inline std::optional<bool> tie_of(const std::string& source, BareDigit digit, bool is_needed) {
  const bool is_tie = digit == BareDigit::Tie || (digit == BareDigit::LineIfNeeded && !is_needed);
  if (strcasecmp(source.c_str(), "low") == 0 || (is_tie && source == "0")) return false;
  if (strcasecmp(source.c_str(), "high") == 0 || (is_tie && source == "1")) return true;
  return std::nullopt;
}

/// What a platform's users call its lines. A line is shown by the first of its names.
class Naming {
 public:
  /// add("D", Line(8), 6, 2) calls the lines 8 to 13 D2 to D7.
  Naming& add(std::string prefix, Line first, int count, int from = 0) {
    runs_.push_back({std::move(prefix), first.number(), count, from});
    return *this;
  }
  Naming& add(std::string name, Line line) { return add(std::move(name), line, 1, no_number); }
  /// The names that to_string() gives.
  Naming& add_ports();

  std::string name_of(Line line) const {
    for (const auto& [prefix, first, count, from] : runs_) {
      if (const int index = line.number() - first; index >= 0 && index < count)
        return prefix + (from == no_number ? "" : std::to_string(from + index));
    }
    return {};
  }
  /// In any letter case. No line if the name is unknown.
  Line find(const std::string& name) const {
    const std::size_t digits = name.find_last_not_of("0123456789") + 1;
    if (name.size() > digits + 3) return {};
    const int number = digits < name.size() ? std::stoi(name.substr(digits)) : no_number;
    for (const auto& [prefix, first, count, from] : runs_) {
      if (strcasecmp(prefix.c_str(), name.substr(0, digits).c_str()) == 0 && number >= from &&
          number < from + count)
        return Line(first + number - from);
    }
    return {};
  }

  BareDigit bare_digit = BareDigit::Tie;
  /// The error for an unknown name, which takes the place of {}.
  std::string complaint = "{} is not a line";

 private:
  static constexpr int no_number = -1;
  struct Run {
    std::string prefix;
    int first, count, from;
  };

  std::vector<Run> runs_;
};

}  // namespace lcdsim::board
