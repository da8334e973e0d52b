#include "wiring_finder.hpp"

#include <algorithm>

namespace lcdsim::firmware {
namespace {

constexpr Time probe_slice = 5_ms, first_look = 250_ms, shortest_probe = 2_s, longest_probe = 8_s;

}  // namespace

WiringFinder::WiringFinder(const Firmware& firmware, const Setup& setup, const PinMap& map,
                           bool trusts_given, Time longest)
    : probe_(setup.bus, firmware.pinout.naming) {
  if (trusts_given) {
    known_.tied = map.given & map.ties().driven();
    for (const auto& [pin, own] : map.wires) {
      if (map.given.has(pin)) known_.wired[pin] = probe_.channel_of(own);
    }
  }
  Checker mcu_checker("mcu");
  std::string unread;
  const Circuit circuit(firmware, map, setup, probe_, mcu_checker, unread);
  const auto& mcu = circuit.mcu;

  const wiring::Trace& trace = probe_.trace();
  longest = std::clamp(longest, trusts_given ? shortest_probe : 0_ps, longest_probe);
  const auto can_go_on = [&] {
    return probe_.now() < longest && !trace.is_full() && mcu->crash().empty() && !mcu->halted();
  };
  for (Time look = first_look; can_go_on() && !(solution_.is_certain && solution_.is_unique());
       look *= 2) {
    const std::size_t before = trace.samples.size();
    while (can_go_on() && probe_.now() < look) mcu->run_until(probe_.now() + probe_slice);
    if (trace.samples.size() == before) continue;
    wiring::Known known = known_;
    for (const auto& [pin, own] : mcu->bus_lines(setup.bus.protocol)) {
      if ((setup.port().pins - known_.tied).has(pin))
        known.wired.emplace(pin, probe_.channel_of(own));
    }
    const auto is_known = [&](Pin pin) {
      return known.wired.count(pin) > 0 || known.tied.has(pin);
    };
    const std::vector<Pin> needed = setup.port().needed.list();
    // The hardware's word holds even if the traffic makes no sense.
    const bool is_complete = known.wired.size() > known_.wired.size() &&
                             std::all_of(needed.begin(), needed.end(), is_known);
    solution_ = work_out(trace, setup, known);
    if (is_complete && !solution_.is_unique()) solution_ = wiring::complete(trace, setup, known);
  }
  if (!solution_.fits.empty()) return;

  for (const Finding& finding : mcu_checker.findings()) hints_ += "\n  " + finding.message;
  if (const auto spin = mcu->spin()) hints_ += "\n  " + spin->what;
  if (!mcu->crash().empty()) {
    hints_ += "\n  the CPU crashed: " + mcu->crash();
  } else if (probe_.now() >= longest && longest < longest_probe) {
    hints_ += fmt::format(
        "\n  only the first {} were watched; if the display starts later, give --for {}s",
        lcdsim::to_string(longest), longest_probe / 1_s);
  }
}

std::vector<std::pair<Pin, Line>> WiringFinder::wires() const {
  std::vector<std::pair<Pin, Line>> list;
  for (const auto& [pin, channel] : solution_.fits.front()) {
    if (known_.wired.count(pin) == 0) list.emplace_back(pin, probe_.pin_of(channel));
  }
  return list;
}

}  // namespace lcdsim::firmware
