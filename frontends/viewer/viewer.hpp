#pragma once

#include <lcdsim/frontends/bench/history.hpp>
#include <lcdsim/frontends/bench/session.hpp>

namespace lcdsim::viewer {

/// Throws InputError if no window can be opened.
void check_screen();
/// Shows the history until the user closes the window.
void show(Session& session, History& history);

}  // namespace lcdsim::viewer
