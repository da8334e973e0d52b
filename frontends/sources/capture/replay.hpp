#pragma once

#include <lcdsim/frontends/core/session/session.hpp>
#include <lcdsim/models/board/harness/pin_names.hpp>
#include <lcdsim/models/board/naming.hpp>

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
OptionTable<Request> options();

/// Plays a capture to the display, after whatever the session has done so far.
void replay(Reader& reader, const Request& request, Session& session);

}  // namespace lcdsim::capture
