#pragma once

#include <functional>

#include "cpu.hpp"

namespace lcdsim::firmware::avr {

/// The code that set some hardware going, which is to blame for the pins that it moves.
struct Cause {
  CpuState state;
  Cycle at = no_cycle;
};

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

/// Keeps the chip's clock, and rings its alarms in order.
class Scheduler {
 public:
  Scheduler(Cpu& cpu, const Clock& clock) : cpu_(cpu), clock_(clock) {}

  const Clock& clock() const { return clock_; }
  void set_clock(const Clock& clock);

  void set(Alarm& alarm, Cycle due);
  /// For what has an oscillator of its own. It rings even while the CPU's clock is stopped.
  void set(Alarm& alarm, Time due);
  void cancel(Alarm& alarm);

  Cycle next() const { return alarms_.empty() ? no_cycle : alarms_.back()->due; }
  /// Of the alarms that were set to a time.
  Time next_time() const;
  void ring_until(Cycle cycle) {
    while (next() <= cycle) ring_next();
  }
  /// Of the alarm that is ringing, or null.
  const Cause* acting() const { return acting_; }

 private:
  void ring_next();

  Cpu& cpu_;
  Clock clock_;
  std::vector<Alarm*> alarms_;  ///< the earliest last
  const Cause* acting_ = nullptr;
};

}  // namespace lcdsim::firmware::avr
