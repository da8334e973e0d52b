#pragma once

#include <algorithm>

#include "system.hpp"

namespace lcdsim::linux {

/// Any time that a program can name, cut to what a Time holds.
inline Time from_nanoseconds(protocol::Nanoseconds count) {
  return std::clamp<std::int64_t>(count, 0, 2 * longest_run / 1_ns) * 1_ns;
}

/// The program's timerfds and alarms.
class Timers {
 public:
  explicit Timers(System& system) : system_(system) {}

  void set(Call& call, const protocol::Request& request, pid_t process);
  Time next() const;
  /// A process that has gone gets no signal, as its number may be another's by now.
  void expire_next(const std::function<bool(pid_t)>& exists);

 private:
  /// A timerfd by its inode, or the alarm of a process.
  using Key = std::pair<std::uint64_t, pid_t>;
  struct Timer {
    Time due, interval;
  };

  System& system_;
  std::map<Key, Timer> timers_;
};

}  // namespace lcdsim::linux
