#pragma once

#include <memory>

#include <lcdsim/buses/checks/checker.hpp>
#include <lcdsim/buses/checks/dc_limits.hpp>

#include "bus.hpp"
#include "example.hpp"

namespace lcdsim {

class Device;
class DisplayLink;
class Host;
class Setup;

/// A strap, or another choice that is made when a module is built.
struct Option {
  std::string_view name;
  std::string_view choices;  ///< "a|b", the default first; empty if the value is free
  std::string_view meaning;
  /// Throws InputError if a free value or a file is bad.
  void (*check)(std::string_view value) = nullptr;

  /// The last choice may be FILE, which stands for any value with a dot or a slash in it.
  bool names_a_file(std::string_view value) const {
    return choices.find("|FILE") != std::string_view::npos &&
           value.find_first_of("./") != std::string_view::npos;
  }
};

/// For Option::check, from the function that reads the value.
template <auto parse>
void accepted_by(std::string_view value) {
  parse(value);
}

/// A chip that a host's wires can reach: a controller, or an adapter in front of one.
struct Part {
  std::string_view name;  ///< which its rules begin with
  std::string_view title;
  std::vector<Option> options;
  std::vector<const LimitTable*> tables;
  std::vector<ChipRule> rules;
  Examples (*examples)() = nullptr;

  Port (*port)(const Setup&) = nullptr;
  std::unique_ptr<Device> (*make)(const Setup&) = nullptr;
  std::unique_ptr<Host> (*make_host)(DisplayLink&) = nullptr;

  /// Of the rows that fit, the first counts.
  Span<DcLimits> dc_limits;
};

/// A backpack: it stands in front of any display that has Bus::Parallel, and is a bus of its own.
struct Adapter : Part {
  Bus bus;
  /// For breaches of the display's limits, since the host does not move those pins itself.
  Span<Repair> repairs;
};

/// For Part::make.
template <class Model>
std::unique_ptr<Device> make(const Setup& setup) {
  return std::make_unique<Model>(setup);
}

/// For Part::make_host.
template <class BusHost>
std::unique_ptr<Host> make_host(DisplayLink& link) {
  return std::make_unique<BusHost>(link);
}

/// For Part::rules.
inline std::vector<ChipRule> rules_of(std::string_view chip,
                                      std::initializer_list<const Rule*> rules,
                                      std::vector<ChipRule> more = {}) {
  for (const Rule* rule : rules) more.push_back({chip, *rule});
  return more;
}

}  // namespace lcdsim
