#pragma once

#include <cstdint>
#include <string_view>

namespace lcdsim {

enum class Kind : std::uint8_t { Timing, Busy, Protocol, Advice };

/// An error is a proven breach of a datasheet limit. What is undefined or risky is a warning.
enum class Severity : std::uint8_t { Note, Warning, Error };

constexpr std::string_view to_string(Kind kind) {
  constexpr std::string_view names[] = {"timing", "busy", "protocol", "advice"};
  return names[static_cast<int>(kind)];
}

constexpr std::string_view to_string(Severity severity) {
  constexpr std::string_view names[] = {"note", "warning", "error"};
  return names[static_cast<int>(severity)];
}

/// Something that a driver can get wrong. Reports put the chip before its name: "st7066u.busy".
struct Rule {
  std::string_view name;
  Kind kind;
  Severity severity;
  std::string_view title;
  std::string_view cause;
  std::string_view fix;
};

}  // namespace lcdsim
