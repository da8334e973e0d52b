#pragma once

#include <lcdsim/frontends/bench/session.hpp>
#include <lcdsim/frontends/bench/waveform.hpp>
#include <lcdsim/frontends/render/pixel_response.hpp>

namespace lcdsim::viewer {

/// Everything that the viewer knows and does, without a window.
class State {
 public:
  struct ConsoleLine {
    std::string text;
    bool is_error;
  };

  State(Session& session, History& history);

  /// Lets `wall` time pass. True if there is something new to draw.
  bool tick(Time wall);
  /// Whether tick() is worth calling at the screen's rate, rather than now and then.
  bool moving() const { return playing_ && (position_ < end() || pixels_moving_); }

  void toggle_play() { playing_ = !playing_; }
  /// By factors of ten.
  void change_speed(int steps);
  // These pause. A `direction` is 1 or -1.
  void seek(Time at);
  void step_transfer(int direction);
  void step_frame(int direction);
  void step_finding(int direction);
  void select_finding(std::size_t index);
  /// Runs a scenario step at the end of the history, and plays on from there.
  void run_console_line(const std::string& line);

  const std::string& name() const { return session_.outcome.name; }
  const History& history() const { return history_; }
  Time begin() const { return history_.begin(); }
  Time end() const { return history_.end(); }
  /// Time goes on after the end, for the glass to settle and the cursor to blink.
  Time position() const { return position_; }
  bool playing() const { return playing_; }
  double speed() const;
  /// "42.310 ms, paused"
  std::string status() const;

  const Device& device() const { return *device_; }
  const PixelResponse& response() const { return *response_; }
  const std::vector<Memory>& memories() const { return memories_; }
  /// Counts the changes to the above, for caches.
  std::uint64_t revision() const { return revision_; }
  std::optional<Location> latest_write() const;
  std::string describe(Location location) const;
  std::string describe_dot(int x, int y) const;

  /// Single breaches, in the order of time.
  const std::vector<Finding>& findings() const { return findings_; }
  std::optional<std::size_t> selected() const { return selected_; }
  const Waveform& waveform() const { return waveform_; }
  /// How many lines of the traffic have happened by now.
  std::size_t transfers_done() const;

  const std::vector<ConsoleLine>& console_lines() const { return console_lines_; }

 private:
  void look();
  void list_findings();

  Session& session_;
  History& history_;
  /// A pointer, so that steps run in the code that made the display and not in the window's copy.
  Script (*parse_step_)(const std::string&, const Setup&, bool);
  Player player_;
  const Device* device_ = nullptr;
  std::optional<PixelResponse> response_;
  std::vector<Memory> memories_;
  std::vector<Finding> findings_;
  std::optional<std::size_t> selected_;
  Waveform waveform_;
  std::vector<ConsoleLine> console_lines_;
  Time position_;
  int speed_exponent_ = 0;
  std::uint64_t revision_ = 0;
  bool playing_ = true, pixels_moving_ = false;
};

}  // namespace lcdsim::viewer
