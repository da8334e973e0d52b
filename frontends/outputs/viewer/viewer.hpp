#pragma once

#include <lcdsim/frontends/core/session/session.hpp>
#include <lcdsim/frontends/outputs/history/history.hpp>

namespace lcdsim::viewer {

/// Thrown out of a live run, through its source, once LiveOptions::program has changed on disk.
struct ProgramChanged {};

struct LiveOptions {
  bool pauses_on_error = false;
  std::string program = {};  ///< a file to watch
  /// Called if the window is closed while the source runs, which then goes on at full speed.
  std::function<void()> on_close = {};
};

/// The viewer's window. It has no thread of its own, and works while it is called.
class Viewer {
 public:
  virtual ~Viewer() = default;

  /// Shows a run as it happens, by becoming the session's pacer.
  virtual void follow(Session& session, history::History& history, LiveOptions options) = 0;
  /// The run that it follows has ended, perhaps with a `problem`. Returns once it is closed.
  virtual void hold(const std::string& problem) = 0;
  /// Shows a run so far, until it is closed.
  virtual void show(Session& session, history::History& history) = 0;
};

// These throw InputError if no window can be opened.
void check_screen();
std::unique_ptr<Viewer> open();

}  // namespace lcdsim::viewer
