#include "routines.hpp"

namespace lcdsim {

bool wait_for_edge(Host& host, Pin pin, Level level, Time timeout) {
  const Time deadline = host.driver().now() + timeout;
  host.look();
  host.link().sense(host.driver().now(), pin & host.setup().port().outputs);
  for (;;) {
    const Device& device = host.look();
    const Time now = host.driver().now(), next = device.next_output_change(now);
    const bool arrives = next <= deadline && device.output_at(now)[pin] != level &&
                         device.output_at(next)[pin] == level;
    host.driver().wait_until(std::min(next, deadline));
    if (arrives || next >= deadline) return arrives;
  }
}

}  // namespace lcdsim
