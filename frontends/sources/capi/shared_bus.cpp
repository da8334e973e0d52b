#include "shared_bus.hpp"

namespace lcdsim::capi {

void SharedBus::join(Host& host, SharedBus& other, Host& other_host) {
  constexpr PinSet own_pins = chip_selects | supplies | Pin::E | Pin::E1 | Pin::E2 | Pin::RESET |
                              Pin::TE | Pin::CL | Pin::FR;
  const Port port = host.setup().port(), other_port = other_host.setup().port();
  if (port.bus.protocol != other_port.bus.protocol) return;
  const PinSet shared = (port.pins & other_port.pins) - own_pins;
  host.driver().set(shared, other_host.driver().levels());
  host.driver().flush();
  neighbours_.push_back({&other, &other_host.driver(), shared});
  other.neighbours_.push_back({this, &host.driver(), shared});
}

void SharedBus::leave() {
  for (const Neighbour& neighbour : std::exchange(neighbours_, {})) {
    auto& list = neighbour.link->neighbours_;
    list.erase(
        std::find_if(list.begin(), list.end(), [&](auto& each) { return each.link == this; }));
  }
}

void SharedBus::send(Span<Edge> edges) {
  own_.send(edges);
  for (const auto& [link, driver, shared] : neighbours_) {
    Levels levels = driver->levels();
    passed_on_.clear();
    for (const Edge& edge : edges) {
      if (const Levels next = levels.with(shared, edge.levels); next != levels)
        passed_on_.push_back({edge.at, levels = next});
    }
    if (passed_on_.empty()) continue;
    link->own_.send(passed_on_);
    driver->resume(passed_on_.back().at, levels);
  }
}

void SharedBus::send(const Burst& burst) {
  own_.send(burst);
  Burst passed_on = burst;
  passed_on.select = {};
  passed_on.start += burst.lead() - passed_on.lead();
  for (const auto& [link, driver, shared] : neighbours_) {
    link->own_.send(passed_on);
    driver->resume(burst.end(), passed_on.levels_at_end(driver->levels()));
  }
}

Levels SharedBus::sense(Time now, PinSet sampled) {
  Levels levels = own_.sense(now, sampled);
  for (const auto& [link, driver, shared] : neighbours_)
    levels = levels | link->own_.sense(now, sampled & shared).only(shared);
  return levels;
}

}  // namespace lcdsim::capi
