#pragma once

#include <lcdsim/frontends/outputs/report/outputs.hpp>
#include <lcdsim/frontends/run/scenario/scenario.hpp>

#include "testbench.hpp"

namespace lcdsim::suite {

struct RunOptions {
  report::OutputPaths outputs;
  Interface interface = Interface::Socket;
  std::size_t history_budget = 0;  ///< zero for none
  /// Called while the display is still alive, once the outputs are written. The history is null
  /// unless it is kept.
  std::function<void(Session&, history::History*)> finish;
  std::string file = {};  ///< as in Outcome
  std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();
  std::optional<Tracer::Window> vcd_scan = {};
};

/// Runs a scenario under the SystemC kernel, which a process can do once. Throws InputError.
void run(const scenario::Scenario& scenario, const RunOptions& options);

/// The same without the kernel, and so as often as one likes, but never at the pins.
void run_directly(const scenario::Scenario& scenario, const RunOptions& options);

/// Runs a scenario in the viewer's window, and returns when that is closed. It starts again, with
/// a new scenario, whenever its program changes on disk. Throws InputError.
void run_live(scenario::Scenario scenario, const std::function<scenario::Scenario()>& make_again,
              const RunOptions& options, bool pauses_on_error);

}  // namespace lcdsim::suite
