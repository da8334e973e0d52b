#pragma once

#include <lcdsim/frontends/bench/session.hpp>
#include <lcdsim/frontends/steps/node.hpp>
#include <lcdsim/frontends/steps/options.hpp>

namespace lcdsim::scenario {

/// A display, and what to do to it.
struct Scenario {
  std::string name;
  Setup setup;
  Script script;
  std::string program = {};  ///< the path of the firmware, if there is any
  std::string description = {};
  NamedFiles files = {};
  bool has_speed_range = false;  ///< it then takes the setting "cpu"
};

constexpr std::size_t largest_file = std::size_t{2} << 20;

/// These check all that can be checked before a run, and throw InputError.
Scenario load(const std::string& path, const Options& options = {});
Scenario parse(const std::string& name, const std::string& text, const Options& options = {});

}  // namespace lcdsim::scenario
