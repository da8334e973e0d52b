#include "platforms.hpp"

#include <lcdsim/frontends/sources/firmware/avr/platform.hpp>
#include <lcdsim/frontends/sources/firmware/runner.hpp>
#include <lcdsim/frontends/sources/firmware/stm32/platform.hpp>

namespace lcdsim::firmware {

bool has_speed_range(const Request& request) { return is_asked_for(stm32::platform(), request); }

Request attach(const Request& request, Session& session) {
  const Platform* const platforms[] = {&avr::platform(), &stm32::platform()};
  return start(platforms, request, session);
}

}  // namespace lcdsim::firmware
