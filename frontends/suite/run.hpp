#pragma once

#include <lcdsim/frontends/report/outputs.hpp>
#include <lcdsim/frontends/scenario/scenario.hpp>

#include "bench.hpp"

namespace lcdsim {

struct RunOptions {
  OutputPaths outputs;
  Interface interface = Interface::Socket;
  bool keep_history = false;
  /// Called while the display is still alive, once the outputs are written. The history is null
  /// unless it is kept.
  std::function<void(Session&, History*)> finish;
};

/// Runs a scenario under the SystemC kernel, which a process can do once. Throws InputError.
void run(const scenario::Scenario& scenario, const RunOptions& options);

}  // namespace lcdsim
