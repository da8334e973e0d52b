#include "platforms.hpp"

#include <lcdsim/frontends/firmware/avr/platform.hpp>
#include <lcdsim/frontends/firmware/runner.hpp>

namespace lcdsim::firmware {

Request attach(const Request& request, Session& session) {
  const Platform* const platforms[] = {&avr::platform()};
  return start(platforms, request, session);
}

}  // namespace lcdsim::firmware
