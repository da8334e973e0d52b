#include "spin_watch.hpp"

#include <algorithm>
#include <cerrno>
#include <mutex>
#include <utility>

#include <link.h>
#include <ucontext.h>
#include <unistd.h>

namespace lcdsim::capi {
namespace {

/// Debuggers pass it on in silence, and it is ignored by default.
constexpr int timer_signal = SIGURG;
constexpr long slow_nanoseconds = 4'000'000, quickest_nanoseconds = 20'000;
constexpr int slow_samples_of_silence = 2500;
constexpr int repeats_of_a_spin = 3, repeats_for_ever = 8;

struct sigaction earlier_action;
std::uintptr_t program_begin = UINTPTR_MAX, program_end = 0;

void find_program() {
  // The first object is the program itself.
  dl_iterate_phdr(
      [](dl_phdr_info* object, std::size_t /*size*/, void* /*data*/) {
        for (int index = 0; index < object->dlpi_phnum; ++index) {
          const auto& segment = object->dlpi_phdr[index];
          if (segment.p_type != PT_LOAD) continue;
          program_begin =
              std::min<std::uintptr_t>(program_begin, object->dlpi_addr + segment.p_vaddr);
          program_end = std::max<std::uintptr_t>(
              program_end, object->dlpi_addr + segment.p_vaddr + segment.p_memsz);
        }
        return 1;
      },
      nullptr);
}

/// A hash of the registers and the top of the stack; or zero outside the program's own code.
__attribute__((no_sanitize("address"))) std::uint64_t state_of(const mcontext_t& machine) {
#if defined(__x86_64__)
  const auto* const registers = machine.gregs;
  constexpr int count = REG_RIP + 1;
  const std::uintptr_t pc = machine.gregs[REG_RIP], stack = machine.gregs[REG_RSP];
#elif defined(__aarch64__)
  const auto* const registers = machine.regs;
  constexpr int count = 31;
  const std::uintptr_t pc = machine.pc, stack = machine.sp;
#else
  const long* const registers = nullptr;
  constexpr int count = 0;
  const std::uintptr_t pc = 0, stack = reinterpret_cast<std::uintptr_t>(&machine);
#endif
  if (pc < program_begin || pc >= program_end) return 0;
  constexpr std::uint64_t odd_multiplier = 0x9E3779B97F4A7C15;
  constexpr int red_zone = 16, frame = 32;  // in words
  std::uint64_t hash = pc;
  for (int index = 0; index < count; ++index)
    hash = (hash ^ hash >> 32 ^ registers[index]) * odd_multiplier;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): it is a register
  const auto* const words = reinterpret_cast<const std::uint64_t*>(stack);
  for (int index = -red_zone; index < frame; ++index)
    hash = (hash ^ hash >> 32 ^ words[index]) * odd_multiplier;
  return hash | 1;
}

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

void SpinWatch::sample(const void* context, bool is_slow) {
  if (has_called != 0) samples_ = slow_samples_ = has_called = 0;
  const std::uint64_t state =
      depth > 0 ? 0 : state_of(static_cast<const ucontext_t*>(context)->uc_mcontext);
  auto repeats = 0L;
  if (state != 0) {
    states_[samples_++ % states_.size()] = state;
    repeats =
        std::count(states_.begin(), states_.begin() + std::min(samples_, states_.size()), state);
    slow_samples_ += is_slow ? 1 : 0;
  }
  if (repeats >= repeats_of_a_spin &&
      react_(repeats >= repeats_for_ever ? Sign::SpinsOn : Sign::Spins)) {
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
