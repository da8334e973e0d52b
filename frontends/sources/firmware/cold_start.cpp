#include "cold_start.hpp"

#include "board_controls.hpp"
#include "display_load.hpp"
#include "wiring_finder.hpp"

namespace lcdsim::firmware {

std::vector<Finding> try_cold_start(const Platform& platform, const Target& target,
                                    Program& program, const Request& request,
                                    const Harness& harness, Setup setup, Time until) {
  setup.powered_for = platform.start_up;
  setup.needs_traffic = false;
  const std::unique_ptr<Device> device = make_device(setup);
  DirectLink link(*device);
  Session session;
  device->observe(&session);
  session.connect(link);

  std::unique_ptr<Mcu> mcu;
  DisplayLoad load(session.host(), harness, [&](Time at) {
    if (mcu) mcu->note_edge(at);
  });
  Checker ignored("mcu");
  Circuit circuit(load, harness, target.board, supply_of(target, setup), ignored,
                  session.outcome.serial);
  mcu = platform.make(target, program, circuit);
  const BoardControls controls(request, target.board, setup.glass(), circuit, *mcu,
                               [](auto& /*advice*/) {});
  session.tracer = [&](Time at) { return mcu->origin_at(at); };
  mcu->run_until(until);
  return session.look().verdict().findings;
}

}  // namespace lcdsim::firmware
