#pragma once

#include <cstdio>

#include <fmt/core.h>
#include <lcdsim/buses/core/units.hpp>
#include <unistd.h>

namespace lcdsim {

/// A line on the terminal that appears once a run has taken a while.
class Progress {
 public:
  void show(Time now, Time end) {
    const auto wall = std::chrono::steady_clock::now();
    if (wall < next_ || isatty(STDERR_FILENO) == 0) return;
    next_ = wall + std::chrono::milliseconds(200);
    shown_ = true;
    const std::string of = end != forever ? fmt::format(" of {:.1f}", in_seconds(end)) : "";
    std::fprintf(stderr, "\rsimulated %.1f%s s; Ctrl-C stops and reports\033[K", in_seconds(now),
                 of.c_str());
  }
  void hide() {
    if (std::exchange(shown_, false)) std::fputs("\r\033[K", stderr);
  }

 private:
  std::chrono::steady_clock::time_point next_ =
      std::chrono::steady_clock::now() + std::chrono::seconds(1);
  bool shown_ = false;
};

}  // namespace lcdsim
