#pragma once

#include <algorithm>

#include <lcdsim/buses/checks/checker.hpp>
#include <lcdsim/buses/core/names.hpp>

namespace lcdsim::board {

/// Different remarks under one rule, whose one finding lists them all.
class Remarks {
 public:
  /// For what a program has used that is not modelled.
  static Remarks of_uses() {
    return Remarks([](const Names& all) { return "it uses " + listed(all); });
  }
  static Remarks of_sentences() {
    return Remarks([](const Names& all) { return joined(all, "; "); });
  }

  void add(const std::string& what, Time at, const Rule& rule, Checker& checker) {
    if (std::count(made_.begin(), made_.end(), what) > 0 || made_.size() == max_listed) return;
    made_.push_back(what);
    checker.report(rule, at, "{}", message_of_({what}));
    if (Finding* all = checker.finding(checker.chip(), rule.name))
      all->message = message_of_(made_);
  }

 private:
  static constexpr std::size_t max_listed = 64;

  explicit Remarks(std::string (*wording)(const Names&)) : message_of_(wording) {}

  std::string (*message_of_)(const Names&);
  Names made_;
};

}  // namespace lcdsim::board
