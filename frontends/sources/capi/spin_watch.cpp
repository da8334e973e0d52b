#include "spin_watch.hpp"

#include <algorithm>
#include <cerrno>
#include <mutex>
#include <utility>

#include <ucontext.h>
#include <unistd.h>

#include "thread_state.hpp"

namespace lcdsim::capi {
namespace {

/// Debuggers pass it on in silence, and it is ignored by default.
constexpr int timer_signal = SIGURG;
constexpr long slow_nanoseconds = 4'000'000, quickest_nanoseconds = 20'000;
constexpr int slow_samples_of_silence = 2500;
constexpr int repeats_of_a_spin = 3;
/// Lets the thread get on between two looks at its memory, each of which outlasts a sample.
constexpr std::size_t samples_between_looks = 8;

struct sigaction earlier_action;

void set(timer_t timer, long first, long period) {
  const itimerspec times{{0, period}, {0, first}};
  timer_settime(timer, 0, &times, nullptr);
}

}  // namespace

void SpinWatch::watch() {
  if (is_on_ && pthread_equal(thread_, pthread_self()) != 0) return hurry();
  static std::once_flag once;
  std::call_once(once, [] {
    find_program();
    struct sigaction action {};
    action.sa_sigaction = on_signal;
    action.sa_flags = SA_SIGINFO | SA_RESTART;
    sigaction(timer_signal, &action, &earlier_action);
  });
  stop();
  sigevent event{};
  event.sigev_notify = SIGEV_THREAD_ID;
  event.sigev_signo = timer_signal;
  event.sigev_value.sival_ptr = this;
  event._sigev_un._tid = gettid();
  if (timer_create(CLOCK_THREAD_CPUTIME_ID, &event, &slow_) != 0) return;
  is_on_ = timer_create(CLOCK_MONOTONIC, &event, &quick_) == 0;
  if (!is_on_) return void(timer_delete(slow_));
  thread_ = pthread_self();
  set(slow_, slow_nanoseconds, slow_nanoseconds);
}

void SpinWatch::stop() {
  if (!std::exchange(is_on_, false)) return;
  timer_delete(slow_);
  timer_delete(quick_);
}

void SpinWatch::hurry() {
  if (has_spun_) set(quick_, quick_nanoseconds_ = quickest_nanoseconds, 0);
}

void SpinWatch::on_signal(int signal, siginfo_t* about, void* context) {
  if (about->si_code != SI_TIMER) {
    if ((earlier_action.sa_flags & SA_SIGINFO) != 0)
      return earlier_action.sa_sigaction(signal, about, context);
    if (earlier_action.sa_handler != SIG_DFL && earlier_action.sa_handler != SIG_IGN)
      earlier_action.sa_handler(signal);
    return;
  }
  const int error = errno;
  auto& self = *static_cast<SpinWatch*>(about->si_value.sival_ptr);
  if (self.is_on_) self.sample(context, self.quick_nanoseconds_ == 0);
  errno = error;
}

bool SpinWatch::comes_round(std::uint64_t state, const mcontext_t& machine) {
  const std::size_t since = samples_ - last_look_.sample;
  const bool is_awaited =
      state == last_look_.state || last_look_.state == 0 || since > states_.size();
  if (since < samples_between_looks || !is_awaited) return false;
  const Look last =
      std::exchange(last_look_, {samples_, state, hash_of_memory(machine, this, sizeof *this)});
  return last.state == state && last.memory == last_look_.memory;
}

void SpinWatch::sample(const void* context, bool is_slow) {
  if (has_called != 0) {
    samples_ = slow_samples_ = has_called = 0;
    last_look_ = {};
  }
  const mcontext_t& machine = static_cast<const ucontext_t*>(context)->uc_mcontext;
  const std::uint64_t state = depth > 0 ? 0 : hash_of_registers(machine);
  auto repeats = 0L;
  if (state != 0) {
    states_[samples_++ % states_.size()] = state;
    repeats =
        std::count(states_.begin(), states_.begin() + std::min(samples_, states_.size()), state);
    slow_samples_ += is_slow ? 1 : 0;
  }
  if (wants_proof && is_slow && repeats >= repeats_of_a_spin && comes_round(state, machine))
    react_(Sign::SpinsForEver);
  if (repeats >= repeats_of_a_spin && react_(Sign::Spins)) {
    has_spun_ = true;
    has_called = 1;
    return hurry();
  }
  if (state != 0 && slow_samples_ > slow_samples_of_silence) react_(Sign::Silent);
  has_called = 0;  // those were not the program's calls
  if (is_slow) return;
  quick_nanoseconds_ += quick_nanoseconds_ / 2;
  if (quick_nanoseconds_ > slow_nanoseconds) quick_nanoseconds_ = 0;
  set(quick_, quick_nanoseconds_, 0);
}

}  // namespace lcdsim::capi
