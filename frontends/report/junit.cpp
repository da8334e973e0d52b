#include <algorithm>

#include <lcdsim/frontends/files/text.hpp>

#include "result.hpp"

namespace lcdsim {

std::string junit_report(const std::vector<Result>& results) {
  using Status = Result::Status;
  std::string cases;
  double seconds = 0;
  int failures = 0, errors = 0;
  for (const Result& result : results) {
    seconds += result.seconds;
    cases += fmt::format(R"(    <testcase classname="lcdsim" name="{}" time="{:.3f}">)"
                         "\n",
                         escape_markup(result.name), result.seconds);
    if (result.status != Status::Passed) {
      const bool failed = result.status == Status::Failed;
      ++(failed ? failures : errors);
      cases += fmt::format("      <{0} message=\"{1}\">{2}</{0}>\n", failed ? "failure" : "error",
                           escape_markup(result.summary), escape_markup(result.problems));
    } else if (!result.problems.empty()) {
      cases += fmt::format("      <system-out>{}</system-out>\n", escape_markup(result.problems));
    }
    cases += "    </testcase>\n";
  }
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites {0}>
  <testsuite name="lcdsim" {0}>
{1}  </testsuite>
</testsuites>
)",
                     fmt::format(R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")",
                                 results.size(), failures, errors, seconds),
                     cases);
}

}  // namespace lcdsim
