#pragma once

#include <lcdsim/frontends/core/session/session.hpp>

#include "mcu.hpp"

namespace lcdsim::firmware {

/// Whether the request names one of its chips or boards.
bool is_asked_for(const Platform& platform, const Request& request);

/// As attach(), on whichever of `platforms` the board or the program is for.
Request start(Span<const Platform*> platforms, const Request& request, Session& session);

}  // namespace lcdsim::firmware
