// The loop that shares the wall clock between a source and the window.

#include "viewer.hpp"

#include <dlfcn.h>
#include <lcdsim/frontends/core/files/installed.hpp>

#include "file_watch.hpp"
#include "window_module.hpp"

namespace lcdsim::viewer {
namespace {

using Clock = std::chrono::steady_clock;

constexpr auto frame_time = std::chrono::milliseconds(16);
constexpr Time idle_time = 100_ms;
/// A slow machine plays slowly rather than in jumps.
constexpr Time longest_step = 200_ms;
/// ImGui needs a few frames to settle its layout after input.
constexpr int frames_after_input = 3;
/// A source that is late gets this many times as long as drawing takes.
constexpr int share_of_a_late_source = 3;

const WindowModule& window_module() {
  const auto path = installed_library(LCDSIM_WINDOW_MODULE);
  if (!path)
    throw InputError("the viewer's " LCDSIM_WINDOW_MODULE
                     " is not installed; --png FILE saves the picture instead");
  void* const module = dlopen(path->c_str(), RTLD_NOW);
  void* const entry = module != nullptr ? dlsym(module, "lcdsim_window_module") : nullptr;
  if (entry != nullptr) return *static_cast<const WindowModule*>(entry);
  throw InputError("the viewer cannot be loaded ({}); --png FILE saves the picture instead",
                   dlerror());
}

class WindowLoop final : public Viewer, private Pacer {
 public:
  void follow(Session& session, history::History& history, LiveOptions options) override {
    const bool is_reload = watch_.has_value();
    options_ = std::move(options);
    if (!options_.program.empty()) watch_.emplace(options_.program);
    session.pace_by(this);
    start(session, history);
    if (options_.pauses_on_error) state_->pause_on_error();
    if (is_reload) state_->say("reloaded " + options_.program);
    // At once, since the source may be slow to start.
    while (screen_ && frames_due_ > 0) turn(false);
  }

  void hold(const std::string& problem) override {
    session_->pace_by(nullptr);
    if (!screen_) return;
    problem.empty() ? state_->catch_up() : state_->complain(problem);
    frames_due_ = frames_after_input;
    while (screen_) turn(false);
  }

  void show(Session& session, history::History& history) override {
    start(session, history);
    hold({});
  }

 private:
  void start(Session& session, history::History& history) {
    session_ = &session;
    state_.emplace(session, history);
    frames_due_ = frames_after_input;
    last_turn_ = Clock::now();
  }

  void keep_pace() override {
    // Not from a step that was typed at the console.
    if (is_drawing_) return;
    while (screen_ && !turn(true)) continue;
    if (screen_) return state_->contacts().move_due();
    session_->pace_by(nullptr);
    if (options_.on_close) options_.on_close();
  }

  /// True if the source is wanted next.
  bool turn(bool has_source) {
    const auto now = Clock::now();
    if (watch_ && watch_->has_changed(now)) throw ProgramChanged();
    const bool was_playing = state_->playing();
    state_->advance(std::min<Time>(now - std::exchange(last_turn_, now), longest_step));
    if (state_->playing() != was_playing) frames_due_ = frames_after_input;
    const bool is_late = has_source && state_->waits_for_source();
    if (is_late && now < next_frame_if_late_) return true;

    Time patience = state_->moving() ? next_frame_ - now : idle_time;
    if (has_source) patience = std::min(patience, state_->time_in_hand());
    const auto input = screen_->take_input(frames_due_ > 0 ? 0_ps : patience);
    if (input == Screen::Input::Close || stop_requested()) {
      screen_.reset();
      return false;
    }
    if (input == Screen::Input::Some) frames_due_ = frames_after_input;
    if (frames_due_ > 0 || Clock::now() >= next_frame_) draw();
    return has_source && state_->waits_for_source();
  }

  void draw() {
    const auto began = Clock::now();
    if (state_->refresh() || frames_due_ > 0) {
      is_drawing_ = true;
      screen_->draw(*state_);
      is_drawing_ = false;
    }
    frames_due_ = std::max(frames_due_ - 1, 0);
    const auto ended = Clock::now();
    next_frame_ = began + frame_time;
    next_frame_if_late_ = std::max(next_frame_, ended + share_of_a_late_source * (ended - began));
  }

  std::unique_ptr<Screen> screen_ = window_module().open();  ///< null once it is closed
  Session* session_ = nullptr;
  std::optional<State> state_;
  LiveOptions options_;
  std::optional<FileWatch> watch_;
  Clock::time_point last_turn_, next_frame_, next_frame_if_late_;
  int frames_due_ = 0;
  bool is_drawing_ = false;
};

}  // namespace

void check_screen() { window_module().check_screen(); }

std::unique_ptr<Viewer> open() { return std::make_unique<WindowLoop>(); }

}  // namespace lcdsim::viewer
