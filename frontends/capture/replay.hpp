#pragma once

#include <lcdsim/frontends/bench/pin_names.hpp>
#include <lcdsim/frontends/bench/session.hpp>

#include "reader.hpp"

namespace lcdsim::capture {

constexpr Time default_powered_for = 1_s;

struct Request {
  std::string path;
  Hints hints;
  std::vector<Assignment> pins;
  bool after_init = false;  ///< the capture starts after the display has been initialised
};

/// Which channel feeds which pins.
struct Routing {
  std::vector<PinSet> routes;  ///< by channel
  PinSet captured;
  Levels ties;

  /// Throws InputError if a strobe or clock has no channel, or a name is ambiguous.
  Routing(const Reader& reader, const Port& port, const std::vector<Assignment>& assignments);
};

/// Plays a capture to the display, after whatever the session has done so far.
void replay(Reader& reader, const Request& request, Session& session);

}  // namespace lcdsim::capture
