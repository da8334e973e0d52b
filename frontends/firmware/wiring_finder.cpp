#include "wiring_finder.hpp"

#include "board_controls.hpp"

namespace lcdsim::firmware {
namespace {

constexpr Time slice = 5_ms, first_look = 250_ms, shortest_probe = 2_s, longest_probe = 8_s;

}  // namespace

WiringFinder::WiringFinder(const Platform& platform, const Target& target, Program& program,
                           const Request& request, const Setup& setup, const Harness& harness,
                           bool trusts_given, Time longest)
    : probe_(setup.bus, target.board) {
  if (trusts_given) {
    known_.tied = harness.given & harness.ties.driven();
    for (const auto& [pin, own] : harness.wires) {
      if (harness.given.has(pin)) known_.wired[pin] = probe_.channel_of(own);
    }
  }
  Checker unheard("mcu");
  std::string unread;
  Circuit circuit(probe_, harness, target.board, supply_of(target, setup), unheard, unread);
  const auto mcu = platform.make(target, program, circuit);
  const BoardControls inputs(request, target.board, setup.glass(), circuit, *mcu, [](auto&) {});

  const wiring::Trace& trace = probe_.trace();
  longest = std::clamp(longest, trusts_given ? shortest_probe : 0_ps, longest_probe);
  const auto can_go_on = [&] {
    return probe_.now() < longest && !trace.is_full() && mcu->crash().empty() && !mcu->halted();
  };
  for (Time look = first_look; can_go_on() && !(solution_.is_certain && solution_.is_unique());
       look *= 2) {
    const std::size_t before = trace.samples.size();
    while (can_go_on() && probe_.now() < look) mcu->run_until(probe_.now() + slice);
    if (trace.samples.size() > before) solution_ = work_out(trace, setup, known_);
  }
}

std::vector<std::pair<Pin, McuPin>> WiringFinder::wires() const {
  std::vector<std::pair<Pin, McuPin>> list;
  for (const auto& [pin, channel] : solution_.fits.front()) {
    if (known_.wired.count(pin) == 0) list.emplace_back(pin, probe_.pin_of(channel));
  }
  return list;
}

}  // namespace lcdsim::firmware
