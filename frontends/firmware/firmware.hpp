#pragma once

#include <lcdsim/frontends/bench/pin_names.hpp>
#include <lcdsim/frontends/bench/session.hpp>

namespace lcdsim::firmware {

/// The AVR's start-up delay with factory fuses.
constexpr Time default_powered_for = 65_ms;

struct Request {
  std::string path;
  std::string mcu;    ///< if empty, the board's or the one that the ELF names
  std::string board;  ///< uno, nano or mega
  std::optional<Frequency> clock;
  std::vector<Assignment> pins;
};

/// Loads firmware and wires it to the session's display. It then runs whenever
/// Session::run_until is called. Throws InputError.
void attach(const Request& request, Session& session);

}  // namespace lcdsim::firmware
