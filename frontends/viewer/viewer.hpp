#pragma once

#include <lcdsim/frontends/bench/history.hpp>
#include <lcdsim/frontends/bench/session.hpp>

namespace lcdsim::viewer {

/// Runs a line typed at the console, on the session. Throws InputError.
using Console = std::function<void(const std::string&)>;

/// Throws InputError if no window can be opened.
void check_screen();
/// Shows the history until the user closes the window. `console` may be empty.
void show(Session& session, History& history, const Console& console);

}  // namespace lcdsim::viewer
