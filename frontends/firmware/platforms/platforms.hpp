#pragma once

#include <lcdsim/frontends/bench/session.hpp>
#include <lcdsim/frontends/firmware/request.hpp>

namespace lcdsim::firmware {

/// An AVR's start-up delay with factory fuses.
constexpr Time default_powered_for = 65_ms;

/// Whether its instructions take a range of time, of which Request::speed picks one.
bool has_speed_range(const Request& request);

/// Loads firmware and wires it to the session's display. It then runs whenever
/// Session::run_until is called. Returns the request with any pins that were worked out.
/// Throws InputError.
Request attach(const Request& request, Session& session);

}  // namespace lcdsim::firmware
