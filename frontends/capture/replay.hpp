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
  bool after_init = false;        ///< the capture starts after the display has been initialised
  bool works_out_wiring = false;  ///< for the pins that no channel is named for
};

/// Which channel feeds which pins.
struct Routing {
  std::vector<PinSet> routes;  ///< by channel
  PinSet captured;
  Levels ties;

  PinSet missing;  ///< strobes and clocks that have no channel
  PinSet tied_by_user;

  /// Throws InputError if a name is unknown or ambiguous.
  Routing(const Reader& reader, const Port& port, const std::vector<Assignment>& assignments);
};

/// Reads the start of the capture again, to find the channels that `named` lacks. Throws InputError
/// unless there is one answer.
Routing complete(const Routing& named, const Reader& reader, const Request& request,
                 Session& session);
std::string list_channels(const Reader& reader);

/// Plays a capture to the display, after whatever the session has done so far.
void replay(Reader& reader, const Request& request, Session& session);

}  // namespace lcdsim::capture
