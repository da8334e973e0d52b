#pragma once

#include <array>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <functional>

#include <pthread.h>

namespace lcdsim::capi {

/// Notices a thread that spins without a call, as in `while (!done);`, which on the target an
/// interrupt would end.
///
/// A timer's signal samples the thread. It spins if its registers and the top of its stack come
/// round again, in the program's own code. It is then within no library, so the handler may do
/// anything. A computation never repeats its state, and so the run stays deterministic.
class SpinWatch {
 public:
  enum class Sign : std::uint8_t {
    Spins,
    SpinsOn,  ///< for long enough to be sure that it will for ever
    Silent,   ///< it has run for ten seconds without a call, though its state moves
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

 private:
  static void on_signal(int signal, siginfo_t* about, void* context);
  void sample(const void* context, bool is_slow);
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
  int slow_samples_ = 0;
};

}  // namespace lcdsim::capi
