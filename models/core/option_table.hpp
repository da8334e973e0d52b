#pragma once

#include <optional>

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/buses/core/span.hpp>
#include <lcdsim/buses/core/units.hpp>

namespace lcdsim {

/// All that the command line, scenarios, the C API, the schema and the man page know of an option.
struct OptionSpec {
  enum Type : std::uint8_t {
    Flag,
    Text,
    InputFile,
    OutputFile,
    List,  ///< which may be given many times
    Map    ///< likewise, and as KEY=VALUE
  };
  enum Scope : std::uint8_t {
    Anywhere,
    NotSaved,  ///< a scenario that the viewer saves has steps in its place
    NotInScenarios
  };

  std::string_view name;
  Type type;
  std::string_view value;  ///< as the help shows it: a word in capitals, or choices such as a|b
  std::string_view help;
  Scope scope = Anywhere;
  std::string_view scenario_key = {};  ///< if that is not its name

  std::string key() const { return std::string(scenario_key.empty() ? name : scenario_key); }
};

/// An option as it was given.
struct OptionValue {
  std::string name, text;
  std::string key = {};  ///< in a map
};
using OptionValues = std::vector<OptionValue>;

/// One row of a table of options.
template <class Target>
struct OptionRow : OptionSpec {
  void (*set)(Target&, const OptionValue&);  ///< throws InputError
};
template <class Target>
using OptionTable = Span<OptionRow<Target>>;

/// Null if the table has no such option.
template <class Target>
const OptionRow<Target>* find_option(OptionTable<Target> table, std::string_view name) {
  for (const OptionRow<Target>& row : table) {
    if (same_name(row.name, name)) return &row;
  }
  return nullptr;
}

/// Those of `values` that are in the table. An InputError names the option, after `prefix`.
template <class Target>
void apply_options(OptionTable<Target> table, const OptionValues& values, Target& target,
                   std::string_view prefix = "--") {
  for (const OptionValue& value : values) {
    try {
      if (const auto* row = find_option(table, value.name)) row->set(target, value);
    } catch (const InputError& problem) {
      throw InputError("{}{}: {}", prefix, trimmed(value.name + " " + value.key), problem.what());
    }
  }
}

inline bool parse_flag(std::string_view text) {
  constexpr Named<bool> spellings[] = {{"true", true}, {"false", false}, {"yes", true},
                                       {"no", false},  {"on", true},     {"off", false},
                                       {"1", true},    {"0", false}};
  return find_named(spellings, text, "value").value;
}

/// The setter for a bool, a string, an optional time or frequency, or a vector of texts or pairs.
template <auto member, class Target>
void store_in(Target& target, const OptionValue& value) {
  auto& place = target.*member;
  using Type = std::remove_reference_t<decltype(place)>;
  if constexpr (std::is_same_v<Type, bool>) {
    place = parse_flag(value.text);
  } else if constexpr (std::is_same_v<Type, std::optional<Time>>) {
    place = parse_time(value.text);
  } else if constexpr (std::is_same_v<Type, std::optional<Frequency>>) {
    place = parse_frequency(value.text);
  } else if constexpr (std::is_same_v<Type, std::string>) {
    place = value.text;
  } else if constexpr (std::is_same_v<Type, Names>) {
    place.push_back(value.text);
  } else {
    place.push_back({value.key, value.text});
  }
}

}  // namespace lcdsim
