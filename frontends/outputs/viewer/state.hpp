#pragma once

#include <lcdsim/frontends/outputs/history/traffic.hpp>
#include <lcdsim/frontends/outputs/history/waveform.hpp>
#include <lcdsim/frontends/outputs/render/pixel_response.hpp>

#include "console.hpp"
#include "contacts.hpp"
#include "findings.hpp"

namespace lcdsim::viewer {

/// Everything that the viewer knows and does, without a window. It always shows the history: a live
/// run is one whose source adds a slice whenever playing reaches the end.
class State {
 public:
  struct Selection {
    Finding finding;
    history::Waveform waveform;
    std::string source_text;
  };

  State(Session& session, history::History& history);

  /// Lets `wall` time pass.
  void advance(Time wall);
  /// Brings the display up to the position. True if there is something new to draw.
  bool refresh();
  /// Whether refresh() is worth calling at the screen's rate, rather than now and then.
  bool moving() const { return playing_ && (is_live() || position_ < end() || pixels_moving_); }

  bool is_live() const { return session_.is_live(); }
  bool waits_for_source() const { return is_live() && playing_ && position_ >= end(); }
  /// The wall time until it will.
  Time time_in_hand() const;
  /// Whether a live run is shown as it is now, so that it can be operated.
  bool is_at_present() const { return is_live() && end() - position_ <= 2 * Pacer::usual_slice; }
  bool has_board() const { return is_live() && session_.controls() != nullptr; }
  /// Works the board's controls now, or tells the user why not.
  void operate(const std::function<void(Controls&)>& action);
  /// Takes in what the source has found.
  void catch_up();
  void pause_on_error() { pauses_on_error_ = true; }

  void toggle_play() { playing_ = !playing_; }
  /// By factors of ten.
  void change_speed(int steps);
  /// A live run goes on from there.
  void go_to_end();
  // These pause. A `direction` is 1 or -1.
  void seek(Time at);
  void step_command(int direction) { seek(traffic_.step(position_, direction)); }
  void step_frame(int direction) { seek(position_ + direction * device_->frame_time()); }
  void step_finding(int direction);
  void select_finding(std::size_t index);
  void deselect() { selection_.reset(); }
  /// Runs a scenario step at the end of the history, and plays on from there.
  void run_console_line(const std::string& line);

  Session& session() { return session_; }
  const history::History& history() const { return history_; }
  Time begin() const { return history_.begin(); }
  Time end() const { return history_.end(); }
  /// Time goes on after the end, for the glass to settle and the cursor to blink.
  Time position() const { return position_; }
  bool playing() const { return playing_; }
  double speed() const;
  /// "42.310 ms, paused"
  std::string status() const;
  std::string title() const;

  const Device& device() const { return *device_; }
  const render::PixelResponse& response() const { return *response_; }
  const std::vector<Memory>& memories() const { return memories_; }
  /// Changes with the above, for caches.
  std::uint64_t revision() const { return revision_; }
  std::string describe_dot(int x, int y) const;

  const Findings& findings() const { return findings_; }
  const std::optional<Selection>& selection() const { return selection_; }
  const history::TrafficPage& traffic() const { return traffic_; }
  const Console& console() const { return console_; }
  Contacts& contacts() { return contacts_; }

  /// The latest message to the user.
  const Console::Line& message() const { return message_; }
  void say(const std::string& text);
  void complain(const std::string& text);

 private:
  void look();
  void measure_speed(Time wall, Time played);
  void stop_at_error();

  Session& session_;
  history::History& history_;
  history::Player player_;
  const Device* device_ = nullptr;
  std::optional<render::PixelResponse> response_;
  std::vector<Memory> memories_;
  std::uint64_t revision_ = 0;
  history::TrafficPage traffic_;
  Findings findings_;
  std::optional<Selection> selection_;
  Console console_;
  Contacts contacts_;
  Console::Line message_{};

  Time position_, shown_, listed_until_;
  /// What playing has lost by waiting for the source, and may make up.
  Time owed_{};
  Time wall_measured_{}, played_measured_{};
  std::optional<double> real_speed_;  ///< if the source cannot keep up
  std::size_t findings_listed_ = 0;
  int speed_exponent_ = 0;
  bool playing_ = true, pixels_moving_ = false, pauses_on_error_ = false;
};

}  // namespace lcdsim::viewer
