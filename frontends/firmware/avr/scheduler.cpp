#include "scheduler.hpp"

#include <algorithm>

namespace lcdsim::firmware::avr {

void Scheduler::set_clock(const Clock& clock) {
  clock_ = clock;
  for (Alarm* alarm : std::vector(alarms_)) {
    if (alarm->time != never) set(*alarm, alarm->time);
  }
}

void Scheduler::set(Alarm& alarm, Cycle due) {
  cancel(alarm);
  if (due < next()) cpu_.yield();
  alarm.due = due;
  alarm.time = never;
  auto place = alarms_.end();
  while (place != alarms_.begin() && place[-1]->due <= due) --place;
  alarms_.insert(place, &alarm);
}

void Scheduler::set(Alarm& alarm, Time due) {
  set(alarm, clock_.cycle_at(due));
  alarm.time = due;
}

void Scheduler::cancel(Alarm& alarm) {
  if (std::exchange(alarm.due, no_cycle) != no_cycle)
    alarms_.erase(std::find(alarms_.begin(), alarms_.end(), &alarm));
}

Time Scheduler::next_time() const {
  Time earliest = forever;
  for (const Alarm* alarm : alarms_) {
    if (alarm->time != never) earliest = std::min(earliest, alarm->time);
  }
  return earliest;
}

void Scheduler::ring_next() {
  Alarm& alarm = *alarms_.back();
  alarms_.pop_back();
  acting_ = alarm.cause;
  alarm.ring(std::exchange(alarm.due, no_cycle));
  acting_ = nullptr;
}

}  // namespace lcdsim::firmware::avr
