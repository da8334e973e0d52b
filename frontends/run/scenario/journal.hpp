#pragma once

#include <lcdsim/frontends/core/session/session.hpp>
#include <lcdsim/frontends/sources/firmware/request.hpp>

namespace lcdsim::scenario {

/// As firmware::attach(). A live session also gets a journal of all that is done to its controls,
/// and with it Session::save_scenario.
void attach_firmware(const firmware::Request& request, Session& session);

}  // namespace lcdsim::scenario
