#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "clock.hpp"

namespace lcdsim::mcu {

/// Keeps a chip's clock, and rings its alarms in order. A `Cause` is the code that set some
/// hardware going, which is to blame for the pins that it moves.
template <class Cpu, class Cause>
class BasicScheduler {
 public:
  /// Something for a peripheral to do later.
  struct Alarm {
    explicit Alarm(std::function<void(Cycle)> action, const Cause* blamed = nullptr)
        : ring(std::move(action)), cause(blamed) {}
    Alarm(const Alarm&) = delete;
    Alarm& operator=(const Alarm&) = delete;

    bool is_set() const { return due != no_cycle; }

    std::function<void(Cycle)> ring;
    const Cause* cause;
    Cycle due = no_cycle;
    Time time = never;  ///< if it does not depend on the CPU's clock
  };

  BasicScheduler(Cpu& cpu, const Clock& clock) : cpu_(cpu), clock_(clock) {}

  const Clock& clock() const { return clock_; }
  void set_clock(const Clock& clock) {
    clock_ = clock;
    for (Alarm* alarm : std::vector(alarms_)) {
      if (alarm->time != never) set(*alarm, alarm->time);
    }
  }

  void set(Alarm& alarm, Cycle due) {
    cancel(alarm);
    if (due == no_cycle) return;
    if (due < next()) cpu_.yield();
    alarm.due = due;
    alarm.time = never;
    auto place = alarms_.end();
    while (place != alarms_.begin() && place[-1]->due <= due) --place;
    alarms_.insert(place, &alarm);
  }
  /// For what has an oscillator of its own. It rings even while the CPU's clock is stopped.
  void set(Alarm& alarm, Time due) {
    set(alarm, clock_.cycle_at(due));
    alarm.time = due;
  }
  void cancel(Alarm& alarm) {
    if (std::exchange(alarm.due, no_cycle) != no_cycle)
      alarms_.erase(std::find(alarms_.begin(), alarms_.end(), &alarm));
  }

  Cycle next() const { return alarms_.empty() ? no_cycle : alarms_.back()->due; }
  /// Of the alarms that were set to a time.
  Time next_time() const {
    Time earliest = forever;
    for (const Alarm* alarm : alarms_) {
      if (alarm->time != never) earliest = std::min(earliest, alarm->time);
    }
    return earliest;
  }
  void ring_until(Cycle cycle) {
    while (next() <= cycle) {
      Alarm& alarm = *alarms_.back();
      alarms_.pop_back();
      act_for(alarm.cause, [&] { alarm.ring(std::exchange(alarm.due, no_cycle)); });
    }
  }

  template <class Action>
  void act_for(const Cause* cause, Action&& action) {
    const Cause* const before = std::exchange(acting_, cause);
    action();
    acting_ = before;
  }
  /// Of the hardware that is acting, or null.
  const Cause* acting() const { return acting_; }

 private:
  Cpu& cpu_;
  Clock clock_;
  std::vector<Alarm*> alarms_;  ///< the earliest last
  const Cause* acting_ = nullptr;
};

}  // namespace lcdsim::mcu
