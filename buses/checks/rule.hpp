#pragma once

#include <cstdint>
#include <string_view>

#include <lcdsim/buses/core/lookup.hpp>

namespace lcdsim {

enum class Kind : std::uint8_t { Timing, Busy, Protocol, Advice };

/// An error is a proven breach of a datasheet limit. What is undefined or risky is a warning.
/// A graver one compares greater.
enum class Severity : std::uint8_t { Note = 0, Warning = 1, Error = 2 };

/// What a breach does to the data that it concerns.
enum class Effect : std::uint8_t { None, Taken, Lost, Undefined };

constexpr std::string_view to_string(Effect effect) {
  return lookup<std::string_view>(effect, {{Effect::None, "unaffected"},
                                           {Effect::Taken, "taken"},
                                           {Effect::Lost, "lost"},
                                           {Effect::Undefined, "undefined"}});
}

constexpr std::string_view to_string(Kind kind) {
  return lookup<std::string_view>(kind, {{Kind::Timing, "timing"},
                                         {Kind::Busy, "busy"},
                                         {Kind::Protocol, "protocol"},
                                         {Kind::Advice, "advice"}});
}

constexpr std::string_view to_string(Severity severity) {
  return lookup<std::string_view>(
      severity,
      {{Severity::Note, "note"}, {Severity::Warning, "warning"}, {Severity::Error, "error"}});
}

/// Something that a driver can get wrong. Reports put the chip before its name: "st7066u.busy".
struct Rule {
  std::string_view name;
  Kind kind;
  Severity severity;
  std::string_view title;
  std::string_view cause;
  std::string_view fix;
  Effect effect = Effect::None;
  bool is_brief = false;  ///< printed on one line

  // For one breach that differs from the rule's usual case.
  constexpr Rule as(Severity other) const { return {name, kind, other, title, cause, fix, effect}; }
  constexpr Rule with(Effect other) const {
    return {name, kind, severity, title, cause, fix, other};
  }
  constexpr Rule worded(std::string_view other_title, std::string_view other_fix) const {
    return {name, kind, severity, other_title, cause, other_fix, effect};
  }
  /// A note on what the user did not state, and lcdsim only infers.
  constexpr Rule inferred(std::string_view how_to_state_it) const {
    return {name, kind, Severity::Note, title, cause, how_to_state_it, Effect::None, true};
  }
};

}  // namespace lcdsim
