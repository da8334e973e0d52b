#pragma once

#include <lcdsim/buses/checks/checker.hpp>

namespace lcdsim::st7789v {

/// A state that is wrong only if it lasts. A driver passes through many on its way to a right one.
class LastingFault {
 public:
  explicit LastingFault(const Rule& rule) : rule_(rule) {}

  /// From now on, this is what is wrong; nothing if it is empty.
  void set(std::string problem, Time now, Time tolerated, Checker& checker) {
    if (problem == problem_) return;
    check(now, tolerated, checker);
    problem_ = std::move(problem);
    since_ = now;
    if (!problem_.empty()) checker.remember(rule_.name, now);
  }
  /// Counts the time anew.
  void restart(Time now, Time tolerated, Checker& checker) {
    check(now, tolerated, checker);
    since_ = now;
  }
  void check(Time now, Time tolerated, Checker& checker) const {
    if (problem_.empty() || now - since_ < tolerated) return;
    checker.report(rule_, since_, fmt::runtime(problem_), to_string_rounded_up(now - since_));
  }
  bool is_set() const { return !problem_.empty(); }

 private:
  Rule rule_;
  std::string problem_;  ///< in which "{}" stands for how long it lasted
  Time since_ = never;
};

}  // namespace lcdsim::st7789v
