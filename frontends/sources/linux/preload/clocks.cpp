// The clocks and the timers, which all keep the display's time.

#include <algorithm>
#include <ctime>
#include <optional>
#include <utility>

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/timerfd.h>

#include "preload.hpp"

namespace lcdsim::linux::preload {
namespace {

constexpr Nanoseconds day = 86'400 * second;
/// So that a loop that watches the clock comes to an end.
constexpr Nanoseconds cost_of_a_reading = 200;
/// How far a thread's readings may take it before the rest of the program catches up.
constexpr Nanoseconds longest_lead = 200'000;
/// A lock reads a monotonic clock only if another thread happens to hold it. So that this does not
/// show in a run, the first few readings take a nanosecond each, of which lcdsim is not told.
constexpr Nanoseconds untold_readings = 32;

thread_local Nanoseconds latest_reading = 0, latest_shown = 0;
/// The process's POSIX timer that raises SIGALRM, which stands in the place of its alarm.
std::optional<timer_t> alarm_timer;

bool is_calendar(clockid_t clock) {
  return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI;
}

Nanoseconds start_of(clockid_t clock) {
  return is_calendar(clock) ? shared_clock()->date : protocol::uptime;
}

/// What is longer than any run need not be told apart.
Nanoseconds length_of(time_t seconds, long nanoseconds) {
  return std::clamp<Nanoseconds>(seconds, -1, 20 * day / second) * second + nanoseconds;
}

timespec as_timespec(Nanoseconds time) { return {time / second, time % second}; }
timeval as_timeval(Nanoseconds time) { return {time / second, time % second / 1000}; }
timespec as_timespec(const timeval& time) { return {time.tv_sec, time.tv_usec * 1000}; }
bool is_zero(const timespec& time) { return time.tv_sec == 0 && time.tv_nsec == 0; }

Nanoseconds read_clock(clockid_t clock) {
  thread_local Nanoseconds since = 0, readings = 0;
  if (std::exchange(since, shared_clock()->now) != since) readings = 0;
  latest_shown = std::max(latest_shown, seen()) + 1;
  if (is_calendar(clock) || ++readings > untold_readings)
    latest_shown = latest_reading = seen() + cost_of_a_reading;
  if (latest_reading - shared_clock()->now > longest_lead) sleep_until(latest_reading);
  return start_of(clock) + std::max(latest_shown, seen());
}

constexpr Nanoseconds only_ask = -1;

/// `file` is 0 for the timer of SIGALRM.
int set_timer(std::uint64_t file, Nanoseconds deadline, const timespec& interval,
              protocol::TimerState& old) {
  return static_cast<int>(call({Operation::SetTimer,
                                file,
                                {deadline, length_of(interval.tv_sec, interval.tv_nsec),
                                 reinterpret_cast<std::int64_t>(&old)}}));
}

int start_timer(std::uint64_t file, bool is_absolute, const itimerspec& times, itimerspec* before) {
  const timespec& first = times.it_value;
  const Nanoseconds deadline =
      is_absolute ? deadline_at(clock_of(first), first) : deadline_after(first);
  protocol::TimerState old{};
  const int result = set_timer(file, is_zero(first) ? 0 : std::max<Nanoseconds>(deadline, 1),
                               times.it_interval, old);
  if (before != nullptr) *before = {as_timespec(old.interval), as_timespec(old.left)};
  return result;
}

int ask_timer(std::uint64_t file, itimerspec& times) {
  protocol::TimerState old{};
  const int result = set_timer(file, only_ask, {}, old);
  times = {as_timespec(old.interval), as_timespec(old.left)};
  return result;
}

}  // namespace

Nanoseconds seen() {
  return shared_clock() != nullptr ? std::max(latest_reading, shared_clock()->now.load()) : 0;
}

Nanoseconds deadline_after(const timespec& interval) {
  return seen() + length_of(interval.tv_sec, interval.tv_nsec);
}

Nanoseconds deadline_at(clockid_t clock, const timespec& instant) {
  const timespec start = as_timespec(start_of(clock));
  return length_of(std::max<time_t>(instant.tv_sec, 0) - start.tv_sec,
                   instant.tv_nsec - start.tv_nsec) -
         std::max<Nanoseconds>(latest_shown - seen(), 0);
}

bool is_simulated(clockid_t clock) {
  return clock >= 0 && clock != CLOCK_PROCESS_CPUTIME_ID && clock != CLOCK_THREAD_CPUTIME_ID &&
         clock <= CLOCK_TAI && shared_clock() != nullptr;
}

clockid_t clock_of(const timespec& instant) {
  return shared_clock() == nullptr || instant.tv_sec >= (shared_clock()->date - day) / second
             ? CLOCK_REALTIME
             : CLOCK_MONOTONIC;
}

// ---- Clocks.

LCDSIM_REPLACE(int, clock_gettime, clockid_t clock, timespec* time) {
  if (!is_simulated(clock) || time == nullptr) return LCDSIM_REAL(clock_gettime)(clock, time);
  *time = as_timespec(read_clock(clock));
  return 0;
}

LCDSIM_REPLACE(int, gettimeofday, timeval* time, void* zone) {
  const int result = LCDSIM_REAL(gettimeofday)(time, zone);
  if (time != nullptr && is_simulated(CLOCK_REALTIME))
    *time = as_timeval(read_clock(CLOCK_REALTIME));
  return result;
}

LCDSIM_REPLACE(time_t, time, time_t* copy) {
  timespec now{};
  lcdsim_clock_gettime(CLOCK_REALTIME, &now);
  if (copy != nullptr) *copy = now.tv_sec;
  return now.tv_sec;
}

LCDSIM_REPLACE(int, timespec_get, timespec* time, int base) {
  return base == TIME_UTC && lcdsim_clock_gettime(CLOCK_REALTIME, time) == 0 ? base : 0;
}

LCDSIM_REPLACE(clock_t, clock, void) {
  not_modelled("clock(), which counts the real processor's time");
  return LCDSIM_REAL(clock)();
}

// ---- Timers.

LCDSIM_REPLACE(int, setitimer, int which, const itimerval* times, itimerval* before) {
  if (which != ITIMER_REAL || shared_clock() == nullptr)
    return LCDSIM_REAL(setitimer)(which, times, before);
  const timespec first = times != nullptr ? as_timespec(times->it_value) : timespec{};
  protocol::TimerState old{};
  const int result = set_timer(0, is_zero(first) ? 0 : deadline_after(first),
                               is_zero(first) ? first : as_timespec(times->it_interval), old);
  if (before != nullptr) *before = {as_timeval(old.interval), as_timeval(old.left)};
  return result;
}

LCDSIM_REPLACE(int, getitimer, int which, itimerval* times) {
  if (which != ITIMER_REAL || shared_clock() == nullptr)
    return LCDSIM_REAL(getitimer)(which, times);
  protocol::TimerState old{};
  const int result = set_timer(0, only_ask, {}, old);
  *times = {as_timeval(old.interval), as_timeval(old.left)};
  return result;
}

LCDSIM_REPLACE(unsigned, alarm, unsigned seconds) {
  const itimerval times{{}, {seconds, 0}};
  itimerval before{};
  lcdsim_setitimer(ITIMER_REAL, &times, &before);
  return static_cast<unsigned>(before.it_value.tv_sec) + (before.it_value.tv_usec > 0 ? 1 : 0);
}

LCDSIM_REPLACE(int, timerfd_create, clockid_t clock, int flags) {
  if (!is_simulated(clock)) return LCDSIM_REAL(timerfd_create)(clock, flags);
  return static_cast<int>(call({Operation::Open, 0, {flags}}, "timerfd"));
}

LCDSIM_REPLACE(int, timerfd_settime, int descriptor, int flags, const itimerspec* times,
               itimerspec* before) {
  const std::uint64_t file = device_behind(descriptor);
  if (file == 0) return LCDSIM_REAL(timerfd_settime)(descriptor, flags, times, before);
  for (std::uint64_t stale = 0; recv(descriptor, &stale, sizeof stale, MSG_DONTWAIT) > 0;) continue;
  return start_timer(file, (flags & TFD_TIMER_ABSTIME) != 0, *times, before);
}

LCDSIM_REPLACE(int, timerfd_gettime, int descriptor, itimerspec* times) {
  const std::uint64_t file = device_behind(descriptor);
  if (file == 0) return LCDSIM_REAL(timerfd_gettime)(descriptor, times);
  return ask_timer(file, *times);
}

LCDSIM_REPLACE(int, timer_create, clockid_t clock, sigevent* event, timer_t* timer) {
  const int result = LCDSIM_REAL(timer_create)(clock, event, timer);
  if (result != 0 || !is_simulated(clock)) return result;
  if (event == nullptr || (event->sigev_notify == SIGEV_SIGNAL && event->sigev_signo == SIGALRM)) {
    alarm_timer = *timer;
  } else {
    not_modelled("timer_create() for another signal than SIGALRM, which runs in real time");
  }
  return result;
}

LCDSIM_REPLACE(int, timer_settime, timer_t timer, int flags, const itimerspec* times,
               itimerspec* before) {
  return timer == alarm_timer ? start_timer(0, (flags & TIMER_ABSTIME) != 0, *times, before)
                              : LCDSIM_REAL(timer_settime)(timer, flags, times, before);
}

LCDSIM_REPLACE(int, timer_gettime, timer_t timer, itimerspec* times) {
  return timer == alarm_timer ? ask_timer(0, *times) : LCDSIM_REAL(timer_gettime)(timer, times);
}

LCDSIM_REPLACE(int, timer_delete, timer_t timer) {
  if (timer == alarm_timer) {
    start_timer(0, false, {}, nullptr);
    alarm_timer.reset();
  }
  return LCDSIM_REAL(timer_delete)(timer);
}

}  // namespace lcdsim::linux::preload
