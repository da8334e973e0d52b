#include "run.hpp"

namespace lcdsim {

void run(const scenario::Scenario& scenario, const RunOptions& options) {
  Session session;
  session.outcome.name = scenario.name;
  Outputs outputs(options.outputs, options.keep_history, session);
  const Bench bench(scenario.setup, options.interface, session, [&](DisplayLink& link) {
    session.connect(outputs.connect(link));
    scenario.script(session);
    outputs.write(session.conclude());
    if (options.finish) options.finish(session, outputs.history());
  });
  Bench::run();
}

}  // namespace lcdsim
