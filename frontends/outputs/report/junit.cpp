#include <algorithm>

#include <lcdsim/frontends/core/files/text.hpp>

#include "result.hpp"

namespace lcdsim::report {

std::string junit_report(const std::vector<Result>& results) {
  using Status = Result::Status;
  std::string cases;
  double seconds = 0;
  int failures = 0, errors = 0;
  for (const Result& result : results) {
    seconds += result.seconds;
    const std::string file =
        result.file.empty() ? "" : fmt::format(R"( file="{}")", escape_markup(result.file));
    cases += fmt::format(R"(    <testcase classname="lcdsim" name="{}"{} time="{:.3f}">)"
                         "\n",
                         escape_markup(result.name), file, result.seconds);
    std::string output = result.wiring.empty() ? "" : result.wiring + "\n";
    if (result.status == Status::Passed) {
      output += result.problems;
    } else {
      const bool failed = result.status == Status::Failed;
      ++(failed ? failures : errors);
      // Some servers show only the message, and some only the text.
      cases += fmt::format("      <{0} message=\"{1}\">{2}</{0}>\n", failed ? "failure" : "error",
                           escape_markup(result.summary),
                           escape_markup(result.problems + result.summary));
    }
    if (!output.empty())
      cases += fmt::format("      <system-out>{}</system-out>\n", escape_markup(output));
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

}  // namespace lcdsim::report
