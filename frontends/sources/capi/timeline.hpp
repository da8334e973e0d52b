#pragma once

#include <csetjmp>
#include <map>

#include <lcdsim/frontends/core/session/source.hpp>
#include <lcdsim/models/board/trail.hpp>

#include "background.hpp"
#include "spin_watch.hpp"

namespace lcdsim::capi {

/// The displays that one program drives, and what they share: its clock, its interrupts and its
/// end. The host of one display at a time is active.
class Timeline final : public Source {
 public:
  /// The virtual time at which the program is ended.
  struct Limit {
    Time at = forever;
    bool is_failure = false;
    sigjmp_buf* exit_jump = nullptr;  ///< back into lcdsim_run(), which returns instead
  };

  void add(lcdsim_display& display);
  void remove(lcdsim_display& display);
  const std::vector<lcdsim_display*>& displays() const { return displays_; }
  void activate(lcdsim_display& display) {
    if (&display != active_) switch_to(display);
  }
  Time now() const { return driver_->now(); }

  /// Lets time pass, with all that happens in it. Past the limit it does not return.
  void advance(Time until) {
    if (is_eventful_ || until >= limit_.at) return advance_through_events(until, false);
    driver_->wait_until(until);
  }
  /// The same, but only until a callback has run or a transfer has ended.
  void idle(Time until) { advance_through_events(until, true); }
  /// The call that is under way moves pins from now on.
  void act(void* return_address);
  /// Completes a call: judges its edges, calls back, and lets a live window catch up.
  void finish_call();

  int start_timer(Time delay, Time period, const std::function<void()>& callback);
  void stop_timer(int number) { timers_.erase(number); }
  /// Throws InputError if there is one already.
  void start(lcdsim_display& owner, std::unique_ptr<Background> background);
  const Background* background() const { return background_.get(); }
  lcdsim_display& background_owner() const { return *owner_; }
  /// Something new may call back.
  void expect_events();

  const Limit& limit() const { return limit_; }
  void set_limit(const Limit& limit);
  /// Ends the program, or lcdsim_run(), with a failure that says why.
  [[noreturn]] void give_up(const std::string& why);
  /// After the jump back into lcdsim_run().
  void recover();

  Origin origin_at(Time at) override;
  Time timing_tolerance(Time from, Time to) override {
    return code_time * callers_.count_between(from, to);
  }

  Time call_cost = 100_ns;
  Time code_time{};           ///< that the program's own code may take before a call
  void* call_site = nullptr;  ///< of the next call, if a porting layer has named it
  Time i2c_stopped_at{};
  SpinWatch spin_watch{[this](SpinWatch::Sign sign) { return end_spin(sign); }};

 private:
  struct Timer {
    Time due, period;
    std::function<void()> callback;
  };

  void switch_to(lcdsim_display& display);
  void advance_through_events(Time until, bool stops_at_one);
  Time next_callback();
  bool play_background(Time until);
  bool call_back();
  bool end_spin(SpinWatch::Sign sign);
  [[noreturn]] void end();

  std::vector<lcdsim_display*> displays_;
  lcdsim_display* active_ = nullptr;
  Driver* driver_ = nullptr;
  std::map<int, Timer> timers_;
  int timer_count_ = 0;
  std::unique_ptr<Background> background_;
  lcdsim_display* owner_ = nullptr;
  Limit limit_;
  bool is_eventful_ = false, is_in_callback_ = false, is_playing_ = false;
  bool has_guessed_to_the_brink_ = false;  ///< of the limit, on the guess that the program spins
  /// A stack is taken only for a finding, so of earlier calls just the caller is known.
  board::Trail<void*> callers_;
  Time acting_since_ = forever;
};

/// Prints the reports and writes the outputs, and exits with the status that they call for.
[[noreturn]] void end_program(Timeline& timeline);

}  // namespace lcdsim::capi
