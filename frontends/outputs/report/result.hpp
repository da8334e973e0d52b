#pragma once

#include <lcdsim/frontends/outputs/history/history.hpp>

#include "terminal.hpp"

namespace lcdsim::report {

/// In HTML. They take far longer than most runs.
enum class Pictures : std::uint8_t { Always, OfFailures };

/// A run in every form that reports need, as plain text that can leave its process.
struct Result {
  enum class Status : std::uint8_t { Passed, Failed, BadInput, Interrupted, Bug };

  std::string name;
  Status status = Status::BadInput;
  std::string summary;   ///< one line
  std::string problems;  ///< the findings and failures
  std::string tightest_margin;
  std::string json;
  std::string html;  ///< a section of a page, if there was a history to draw it from
  std::string wiring, annotations, updates;
  std::string file = {};  ///< that was run, if it is one
  double seconds = 0;     ///< of wall time

  static Result of(const Outcome& outcome, const history::History* history,
                   Pictures pictures = Pictures::Always);
  /// For a run that could not be made or finished.
  static Result without_outcome(std::string name, Status status, const std::string& message);
  std::string serialise() const;
  static std::optional<Result> deserialise(std::string_view bytes);
};

inline double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// A line for each golden image that the run wrote.
std::string updates_of(const Outcome& outcome);
std::string json_report(const Outcome& outcome);
std::string json_report(const std::string& name, const std::string& error);
std::string json_report(const std::vector<Result>& results);
std::string junit_report(const std::vector<Result>& results);
std::string html_section(const Outcome& outcome, const history::History& history,
                         Pictures pictures);
std::string html_report(const std::vector<Result>& results);

}  // namespace lcdsim::report
