#pragma once

#include <lcdsim/frontends/core/session/session.hpp>

namespace lcdsim::viewer {

/// Runs the scenario steps that a user types, and keeps what came of them.
class Console {
 public:
  struct Line {
    std::string text;
    bool is_error;
  };

  explicit Console(Session& session);

  /// A source that is still running has the display to itself; but firmware has inputs.
  bool is_open() const {
    return session_.has_host() && (!session_.is_live() || session_.controls() != nullptr);
  }
  /// Without firmware, the step starts no sooner than `start`.
  void run(const std::string& line, Time start);
  void add(const std::string& text, bool is_error);
  /// Whether the latest step has had anything to tell.
  bool has_answered() const { return lines_.back().text[0] != '>'; }
  const std::vector<Line>& lines() const { return lines_; }

 private:
  Session& session_;
  /// A pointer, so that steps run in the code that made the display and not in the window's copy.
  Script (*parse_step_)(const std::string&, const Setup&, bool);
  std::vector<Line> lines_;
};

}  // namespace lcdsim::viewer
