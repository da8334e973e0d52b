#pragma once

#include <lcdsim/frontends/core/session/session.hpp>
#include <lcdsim/frontends/sources/firmware/firmware.hpp>
#include <lcdsim/frontends/sources/steps/node.hpp>
#include <lcdsim/frontends/sources/steps/options.hpp>

namespace lcdsim::scenario {

/// A display, and what to do to it.
struct Scenario {
  std::string name;
  Setup setup;
  Script script;
  std::string program = {};  ///< the path of the firmware, if there is any
  std::string description = {};
  steps::NamedFiles files = {};
  firmware::Corners corners = {};
  bool has_bus_steps = false;  ///< which drive the pins, in place of a program
};

constexpr std::size_t largest_file = std::size_t{2} << 20;

/// These check all that can be checked before a run, and throw InputError.
Scenario load(const std::string& path, const steps::Options& options = {});
Scenario parse(const std::string& name, const std::string& text,
               const steps::Options& options = {});

/// As firmware::attach(). A live session also gets a journal of all that is done to its controls,
/// which can be saved as a scenario, with the options `given`.
void attach_firmware(const firmware::Request& request, OptionValues given, Session& session);

}  // namespace lcdsim::scenario
