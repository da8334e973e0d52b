#pragma once

#include <lcdsim/frontends/core/session/session.hpp>
#include <lcdsim/frontends/sources/firmware/request.hpp>

namespace lcdsim::firmware {

/// Whether its instructions take a range of time, of which Request::speed picks one. Such a chip
/// also starts sooner than default_powered_for.
bool has_speed_range(const Request& request);

/// Loads firmware and wires it to the session's display. It then runs whenever
/// Session::run_until is called. Returns the request with any pins that were worked out.
/// Throws InputError.
Request attach(const Request& request, Session& session);

}  // namespace lcdsim::firmware
