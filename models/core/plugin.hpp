#pragma once

#include "bus_hosts.hpp"

namespace lcdsim {

/// Of the release that this code was built from.
std::string_view version();

/// What a module that `lcdsim --plugin` loads has under the name lcdsim_plugin.
struct Plugin {
  std::string_view (*built_with)();
  const Family& (*family)();
};

}  // namespace lcdsim

/// Makes a shared module a plugin. `family` is the function that returns its Family.
#define LCDSIM_PLUGIN(family) \
  extern "C" const lcdsim::Plugin lcdsim_plugin { lcdsim::version, family }
