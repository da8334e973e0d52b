#pragma once

#include <array>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <functional>

#include <pthread.h>
#include <ucontext.h>

namespace lcdsim::capi {

/// Notices a thread that spins without a call, as in `while (!done);`, which on the target an
/// interrupt would end.
///
/// A timer's signal samples the thread. It seems to spin if its registers and the top of its stack
/// come round again, in the program's own code. It is then within no library, so the handler may do
/// anything. That is a guess, since a computation may keep its state elsewhere; it is proven once
/// all of memory has come round too.
class SpinWatch {
 public:
  enum class Sign : std::uint8_t {
    Spins,         ///< a guess
    SpinsForEver,  ///< proven, but for what other threads may do
    Silent,        ///< it has run for ten seconds without a call, though its state moves
  };

  /// `react` runs in the signal handler, and says whether it has done anything.
  explicit SpinWatch(std::function<bool(Sign)> react) : react_(std::move(react)) {}
  ~SpinWatch() { stop(); }
  SpinWatch(const SpinWatch&) = delete;
  SpinWatch& operator=(const SpinWatch&) = delete;

  /// There is something for the calling thread to wait for.
  void watch();
  void stop();

  /// The thread is within a call, and so is left alone, while this is above zero.
  volatile std::sig_atomic_t depth = 0;
  volatile std::sig_atomic_t has_called = 0;
  /// The proof is slow, and so is only sought while this is set.
  bool wants_proof = false;

 private:
  /// At all of memory.
  struct Look {
    std::size_t sample = 0;
    std::uint64_t state = 0, memory = 0;
  };

  static void on_signal(int signal, siginfo_t* about, void* context);
  void sample(const void* context, bool is_slow);
  bool comes_round(std::uint64_t state, const mcontext_t& machine);
  void hurry();

  std::function<bool(Sign)> react_;
  /// One counts the thread's processor time, and so never disturbs a sleep. The other is quicker,
  /// and runs only for a moment, in a program that has been seen to spin.
  timer_t slow_{}, quick_{};
  pthread_t thread_{};
  bool is_on_ = false, has_spun_ = false;
  long quick_nanoseconds_ = 0;
  std::array<std::uint64_t, 64> states_{};
  std::size_t samples_ = 0;
  Look last_look_;
  int slow_samples_ = 0;
};

}  // namespace lcdsim::capi
