#pragma once

#include <lcdsim/frontends/core/session/session.hpp>
#include <lcdsim/frontends/sources/firmware/firmware.hpp>

namespace lcdsim::scenario {

/// As firmware::attach(). A live session also gets a journal of all that is done to its controls,
/// which can be saved as a scenario, with the options `given`.
void attach_firmware(const firmware::Request& request, OptionValues given, Session& session);

}  // namespace lcdsim::scenario
