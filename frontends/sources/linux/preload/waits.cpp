// Every wait with a time-out. The thread waits without one, and lcdsim sends it a signal when the
// display's time has reached the deadline.

#include <algorithm>
#include <cstdarg>
#include <ctime>

#include <linux/futex.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "preload.hpp"

namespace lcdsim::linux::preload {
namespace {

constexpr timespec at_once{}, in_two_centuries{6'300'000'000, 0};

thread_local Nanoseconds awaited = 0;
/// Waits that start again after a signal are given this, and so find that it has passed.
thread_local timespec real_deadline;

void wake(int /*signal*/) {
  if (shared_clock()->now >= awaited) real_deadline = at_once;
}

bool is_valid(const timespec& time) {
  return time.tv_sec >= 0 && time.tv_nsec >= 0 && time.tv_nsec < second;
}
bool takes_time(const timespec* interval) {
  return interval != nullptr && is_valid(*interval) &&
         (interval->tv_sec > 0 || interval->tv_nsec > 0) && shared_clock() != nullptr;
}

timespec left_until(Nanoseconds deadline) {
  const Nanoseconds left = std::max<Nanoseconds>(deadline - seen(), 0);
  return {left / second, left % second};
}

/// From its start to its end, lcdsim knows of the deadline. The signal stays blocked meanwhile, but
/// for mask(), so that it cannot come just before the wait.
class Wait {
 public:
  explicit Wait(Nanoseconds deadline, const sigset_t* wanted = nullptr,
                Operation kind = Operation::Wait) {
    struct sigaction action {};
    action.sa_handler = wake;
    action.sa_flags = SA_RESTART;
    sigaction(protocol::wake_signal(), &action, nullptr);
    sigemptyset(&mask_);
    sigaddset(&mask_, protocol::wake_signal());
    pthread_sigmask(SIG_BLOCK, &mask_, &before_);
    mask_ = wanted != nullptr ? *wanted : before_;
    sigdelset(&mask_, protocol::wake_signal());
    awaited = deadline;
    real_deadline = in_two_centuries;
    is_known_ = tell({kind, 0, {deadline}});
  }
  ~Wait() {
    const int error = errno;
    if (!has_expired()) tell({Operation::Cancel});
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
    errno = error;
  }
  Wait(const Wait&) = delete;
  Wait& operator=(const Wait&) = delete;

  const sigset_t* mask() const { return &mask_; }
  /// Null, unless lcdsim is out of reach and the wait has to be a real one.
  const timespec* timeout() {
    timeout_ = left_until(awaited);
    return is_known_ ? nullptr : &timeout_;
  }
  /// For a wait that takes no mask.
  const timespec* deadline() {
    pthread_sigmask(SIG_SETMASK, &mask_, nullptr);
    if (!is_known_) real_deadline = at_once;
    return &real_deadline;
  }
  bool has_expired() const { return real_deadline.tv_sec == 0; }
  /// Of poll() and its kin, which return 0 at their time-out.
  int result(int got) const { return got < 0 && errno == EINTR && has_expired() ? 0 : got; }

 private:
  sigset_t before_{}, mask_{};
  timespec timeout_{};
  bool is_known_;
};

timespec in_milliseconds(int count) { return {count / 1000, count % 1000 * 1'000'000L}; }

int sleep_for(const timespec& interval, timespec* left) {
  const Nanoseconds deadline = deadline_after(interval);
  const int error = sleep_until(deadline);
  if (error != 0 && left != nullptr) *left = left_until(deadline);
  return error;
}

int as_system_call(int error) {
  if (error != 0) errno = error;
  return error != 0 ? -1 : 0;
}

/// With WNOHANG, the answer would depend on a race with a child that is about to end. `look` gives
/// 0 for none.
template <class Look>
int look_for_child(int options, Look look) {
  if ((options & WNOHANG) == 0 || shared_clock() == nullptr) return look();
  call({Operation::Settle});
  const int found = look();
  // It takes time, or a loop of these would hold up a child that sleeps.
  if (found == 0) call({Operation::Settle, 0, {1}});
  return found;
}

}  // namespace

// ---- Children.

LCDSIM_REPLACE(pid_t, wait4, pid_t child, int* status, int options, struct rusage* usage) {
  return look_for_child(options, [&] { return LCDSIM_REAL(wait4)(child, status, options, usage); });
}

LCDSIM_REPLACE(pid_t, wait3, int* status, int options, struct rusage* usage) {
  return lcdsim_wait4(-1, status, options, usage);
}

LCDSIM_REPLACE(pid_t, waitpid, pid_t child, int* status, int options) {
  return lcdsim_wait4(child, status, options, nullptr);
}

LCDSIM_REPLACE(int, waitid, idtype_t kind, id_t child, siginfo_t* about, int options) {
  const auto look = [&] {
    return LCDSIM_REAL(waitid)(kind, child, about, options) < 0 ? -1
           : about != nullptr                                   ? about->si_pid
                                                                : 1;
  };
  return std::min(look_for_child(options, look), 0);
}

// ---- Descriptors and signals.

LCDSIM_REPLACE(int, ppoll, pollfd* list, nfds_t count, const timespec* interval,
               const sigset_t* mask) {
  const auto real = LCDSIM_REAL(ppoll);
  if (!takes_time(interval)) return real(list, count, interval, mask);
  if (const int ready = real(list, count, &at_once, mask)) return ready;
  Wait wait(deadline_after(*interval), mask);
  return wait.result(real(list, count, wait.timeout(), wait.mask()));
}

LCDSIM_REPLACE(int, poll, pollfd* list, nfds_t count, int milliseconds) {
  const timespec interval = in_milliseconds(milliseconds);
  return lcdsim_ppoll(list, count, milliseconds >= 0 ? &interval : nullptr, nullptr);
}

LCDSIM_REPLACE(int, __poll_chk, pollfd* list, nfds_t count, int milliseconds,
               std::size_t /*room*/) {
  return lcdsim_poll(list, count, milliseconds);
}

LCDSIM_REPLACE(int, pselect, int count, fd_set* reads, fd_set* writes, fd_set* errors,
               const timespec* interval, const sigset_t* mask) {
  const auto real = LCDSIM_REAL(pselect);
  if (!takes_time(interval)) return real(count, reads, writes, errors, interval, mask);
  Wait wait(deadline_after(*interval), mask);
  const int ready = real(count, reads, writes, errors, wait.timeout(), wait.mask());
  // Once more, which empties the sets.
  return ready < 0 && wait.result(ready) == 0
             ? real(count, reads, writes, errors, &at_once, nullptr)
             : ready;
}

LCDSIM_REPLACE(int, select, int count, fd_set* reads, fd_set* writes, fd_set* errors,
               timeval* time) {
  const timespec interval = time != nullptr ? timespec{time->tv_sec + time->tv_usec / 1'000'000,
                                                       time->tv_usec % 1'000'000 * 1000}
                                            : at_once;
  if (!takes_time(&interval)) return LCDSIM_REAL(select)(count, reads, writes, errors, time);
  const Nanoseconds deadline = deadline_after(interval);
  const int ready = lcdsim_pselect(count, reads, writes, errors, &interval, nullptr);
  const timespec left = left_until(deadline);
  *time = {left.tv_sec, left.tv_nsec / 1000};
  return ready;
}

LCDSIM_REPLACE(int, epoll_pwait, int set, epoll_event* events, int count, int milliseconds,
               const sigset_t* mask) {
  const auto real = LCDSIM_REAL(epoll_pwait);
  const timespec interval = in_milliseconds(milliseconds);
  if (!takes_time(&interval)) return real(set, events, count, milliseconds, mask);
  if (const int ready = real(set, events, count, 0, mask)) return ready;
  Wait wait(deadline_after(interval), mask);
  return wait.result(
      real(set, events, count, wait.timeout() == nullptr ? -1 : milliseconds, wait.mask()));
}

LCDSIM_REPLACE(int, epoll_wait, int set, epoll_event* events, int count, int milliseconds) {
  return lcdsim_epoll_pwait(set, events, count, milliseconds, nullptr);
}

LCDSIM_REPLACE(int, sigtimedwait, const sigset_t* signals, siginfo_t* about,
               const timespec* interval) {
  if (!takes_time(interval)) return LCDSIM_REAL(sigtimedwait)(signals, about, interval);
  Wait wait(deadline_after(*interval));
  sigset_t with_ours = *signals;
  sigaddset(&with_ours, protocol::wake_signal());
  const int signal = LCDSIM_REAL(sigtimedwait)(&with_ours, about, wait.timeout());
  return signal == protocol::wake_signal() ? as_system_call(EAGAIN) : signal;
}

// ---- Sleeps.

int sleep_until(Nanoseconds deadline) {
  const int error = errno;
  Wait wait(deadline, nullptr, Operation::Sleep);
  const int result = wait.result(LCDSIM_REAL(ppoll)(nullptr, 0, wait.timeout(), wait.mask()));
  errno = error;
  return result == 0 ? 0 : EINTR;
}

LCDSIM_REPLACE(int, clock_nanosleep, clockid_t clock, int flags, const timespec* time,
               timespec* left) {
  if (!is_simulated(clock) || time == nullptr || !is_valid(*time))
    return LCDSIM_REAL(clock_nanosleep)(clock, flags, time, left);
  return (flags & TIMER_ABSTIME) != 0 ? sleep_until(deadline_at(clock, *time))
                                      : sleep_for(*time, left);
}

LCDSIM_REPLACE(int, nanosleep, const timespec* interval, timespec* left) {
  return as_system_call(lcdsim_clock_nanosleep(CLOCK_MONOTONIC, 0, interval, left));
}

LCDSIM_REPLACE(int, thrd_sleep, const timespec* interval, timespec* left) {
  return lcdsim_nanosleep(interval, left);
}

LCDSIM_REPLACE(int, usleep, unsigned microseconds) {
  const timespec interval{microseconds / 1'000'000, microseconds % 1'000'000 * 1000L};
  return lcdsim_nanosleep(&interval, nullptr);
}

LCDSIM_REPLACE(unsigned, sleep, unsigned seconds) {
  timespec interval{seconds, 0};
  return lcdsim_nanosleep(&interval, &interval) == 0 ? 0 : static_cast<unsigned>(interval.tv_sec);
}

// ---- Other threads.

LCDSIM_REPLACE(int, sem_clockwait, sem_t* semaphore, clockid_t clock, const timespec* time) {
  const auto real = LCDSIM_REAL(sem_clockwait);
  if (!is_simulated(clock) || !is_valid(*time)) return real(semaphore, clock, time);
  if (sem_trywait(semaphore) == 0) return 0;
  Wait wait(deadline_at(clock, *time));
  const int result = real(semaphore, clock, wait.deadline());
  return wait.result(result) != result ? as_system_call(ETIMEDOUT) : result;
}

LCDSIM_REPLACE(int, sem_timedwait, sem_t* semaphore, const timespec* time) {
  return lcdsim_sem_clockwait(semaphore, CLOCK_REALTIME, time);
}

LCDSIM_REPLACE(int, pthread_cond_clockwait, pthread_cond_t* condition, pthread_mutex_t* mutex,
               clockid_t clock, const timespec* time) {
  const auto real = LCDSIM_REAL(pthread_cond_clockwait);
  if (!is_simulated(clock) || !is_valid(*time)) return real(condition, mutex, clock, time);
  return real(condition, mutex, clock, Wait(deadline_at(clock, *time)).deadline());
}

LCDSIM_REPLACE(int, pthread_cond_timedwait, pthread_cond_t* condition, pthread_mutex_t* mutex,
               const timespec* time) {
  if (shared_clock() == nullptr) return LCDSIM_REAL(pthread_cond_timedwait)(condition, mutex, time);
  return lcdsim_pthread_cond_clockwait(condition, mutex, clock_of(*time), time);
}

LCDSIM_REPLACE(int, pthread_mutex_clocklock, pthread_mutex_t* mutex, clockid_t clock,
               const timespec* time) {
  const auto real = LCDSIM_REAL(pthread_mutex_clocklock);
  if (!is_simulated(clock) || !is_valid(*time)) return real(mutex, clock, time);
  return real(mutex, clock, Wait(deadline_at(clock, *time)).deadline());
}

LCDSIM_REPLACE(int, pthread_mutex_timedlock, pthread_mutex_t* mutex, const timespec* time) {
  return lcdsim_pthread_mutex_clocklock(mutex, CLOCK_REALTIME, time);
}

/// The libraries of C++ and Rust wait on a futex themselves.
LCDSIM_REPLACE(long, syscall, long number, ...) {
  long words[6];
  va_list more;
  va_start(more, number);
  for (long& word : words) word = va_arg(more, long);
  va_end(more);
  const auto [address, operation, value, fourth, fifth, bits] = words;
  const auto real = LCDSIM_REAL(syscall);
  const int command = static_cast<int>(operation) & FUTEX_CMD_MASK;
  const auto* const time =
      reinterpret_cast<const timespec*>(fourth);  // NOLINT(performance-no-int-to-ptr)
  if (number != SYS_futex || (command != FUTEX_WAIT && command != FUTEX_WAIT_BITSET) ||
      !takes_time(time))
    return real(number, address, operation, value, fourth, fifth, bits);
  const clockid_t clock =
      (operation & FUTEX_CLOCK_REALTIME) != 0 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
  Wait wait(command == FUTEX_WAIT ? deadline_after(*time) : deadline_at(clock, *time));
  const auto result =
      static_cast<int>(real(number, address, operation, value, wait.deadline(), fifth, bits));
  return wait.result(result) != result ? as_system_call(ETIMEDOUT) : result;
}

}  // namespace lcdsim::linux::preload
