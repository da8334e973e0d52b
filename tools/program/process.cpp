#include "process.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>

#include <fcntl.h>
#include <lcdsim/frontends/core/files/stop.hpp>
#include <sys/time.h>
#include <unistd.h>

namespace lcdsim::program {
namespace {

void on_stop_signal(int signal) {
  using Clock = std::chrono::steady_clock;
  // `timeout` sends its signal twice at once: to the process, and to its group.
  constexpr std::chrono::milliseconds quickest_finger(200);
  static std::atomic<Clock::time_point> first_at{};
  if (!stop_requested()) first_at = Clock::now();
  request_stop();
  if (signal != SIGINT || Clock::now() - first_at.load() < quickest_finger) return;
  std::signal(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

/// Without SA_RESTART, so that it ends a call that blocks.
void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

}  // namespace

void hold_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void handle_signals() {
  handle(SIGINT, on_stop_signal);
  handle(SIGTERM, on_stop_signal);
  const bool is_under_nohup = std::signal(SIGHUP, SIG_IGN) == SIG_IGN;
  if (!is_under_nohup) handle(SIGHUP, on_stop_signal);
  // These become failed writes. SIG_IGN would be passed on to the programs that lcdsim starts.
  for (const int signal : {SIGPIPE, SIGXFSZ}) handle(signal, [](int /*signal*/) {});
  // If it is ignored, the kernel throws a child's exit status away.
  handle(SIGCHLD, SIG_DFL);
}

void stop_after(Time timeout) {
  std::signal(SIGALRM, [](int /*signal*/) { request_stop(Stop::Timeout); });
  const itimerval timer{{}, {timeout / 1_s, std::max<std::int64_t>(timeout % 1_s / 1_us, 1)}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void cancel_timeout() { alarm(0); }

}  // namespace lcdsim::program
