#include "run.hpp"

#include <lcdsim/frontends/outputs/viewer/viewer.hpp>

#include "stoppable_link.hpp"

namespace lcdsim::suite {
namespace {

/// All that one run needs. Under the kernel, the display is not here but in a module.
struct Run {
  Run(const scenario::Scenario& scenario, const RunOptions& given)
      : options(given),
        has_bus_steps(scenario.has_bus_steps),
        outputs(given.outputs, given.vcd_scan, given.history_budget, session) {
    session.outcome.name = scenario.name;
    session.outcome.file = given.file;
    session.outcome.started = given.started;
    session.outcome.description = scenario.description;
  }
  void connect(DisplayLink& display) {
    DisplayLink& watched = outputs.connect(display);
    // Other sources look out for a stop themselves.
    session.connect(has_bus_steps ? stoppable.emplace(watched) : watched);
  }
  void connect_directly(const Setup& setup) {
    device = make_device(setup);
    device->observe(&session);
    connect(link.emplace(*device));
  }
  void finish() {
    outputs.write();
    if (options.finish) options.finish(session, outputs.history());
  }

  const RunOptions& options;
  bool has_bus_steps;
  std::unique_ptr<Device> device;
  std::optional<DirectLink> link;
  std::optional<StoppableLink> stoppable;
  Session session;
  report::Outputs outputs;
};

}  // namespace

void run(const scenario::Scenario& scenario, const RunOptions& options) {
  Run run(scenario, options);
  const auto bench =
      make_testbench(scenario.setup, options.interface, run.session, [&](DisplayLink& link) {
        run.connect(link);
        scenario.script(run.session);
        run.finish();
      });
  run_testbenches();
}

void run_directly(const scenario::Scenario& scenario, const RunOptions& options) {
  Run run(scenario, options);
  run.connect_directly(scenario.setup);
  scenario.script(run.session);
  run.finish();
}

void run_live(scenario::Scenario scenario, const std::function<scenario::Scenario()>& make_again,
              const RunOptions& options, bool pauses_on_error) {
  const std::unique_ptr<viewer::Viewer> viewer = viewer::open();
  for (bool is_first = true;; is_first = false) {
    Run run(scenario, options);
    // Without the kernel, which could not start again.
    run.connect_directly(scenario.setup);
    try {
      viewer->follow(run.session, *run.outputs.history(), {pauses_on_error, scenario.program});
      try {
        scenario.script(run.session);
      } catch (const InputError& problem) {
        // The next build may be better.
        if (!is_first) viewer->hold(problem.what());
        throw;
      }
      run.finish();
      return viewer->hold({});
    } catch (const viewer::ProgramChanged&) {
      scenario = make_again();
    }
  }
}

}  // namespace lcdsim::suite
