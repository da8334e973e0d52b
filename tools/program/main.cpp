#include <algorithm>
#include <cstdlib>

#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/frontends/outputs/report/github.hpp>
#include <systemc>

#include "output_files.hpp"
#include "process.hpp"
#include "runs.hpp"

namespace lcdsim::program {
namespace {

/// For a command that ends without the report of a run.
ExitStatus fail(const std::exception& problem, const Names& words, const Arguments& given,
                std::chrono::steady_clock::time_point started) {
  using Status = report::Result::Status;
  struct Ending {
    Status status;
    ExitStatus exit_status;
    std::string message;
  };
  // Input that was stopped half-way is not to blame for looking bad.
  const auto [status, exit_status, message] =
      is_bug(problem) ? Ending{Status::Bug, bug, message_of(problem)}
      : stop_reason() == Stop::Timeout
          ? Ending{Status::Failed, failed,
                   fmt::format("timed out after {}, before the input had come",
                               to_string(given.timeout.value_or(0_ps)))}
      : stop_requested()
          ? Ending{Status::Interrupted, interrupted, "stopped before the input had come"}
          : Ending{Status::BadInput, bad_input, message_of(problem)};
  const bool has_one_file = given.files.size() == 1 && given.files[0] != "-";
  report::Result result =
      report::Result::without_outcome(has_one_file ? given.files[0] : "lcdsim", status, message);
  if (has_one_file) result.file = given.files[0];
  result.seconds = report::seconds_since(started);
  report_failure(words, result);
  const std::string text = fmt::format("lcdsim: error: {}\n", printable(message));
  std::fputs((report::github::as_plain_text(text) + result.annotations).c_str(), stderr);
  return exit_status;
}

ExitStatus run_command(int argc, char** argv) {
  const auto started = std::chrono::steady_clock::now();
  hold_standard_streams();
  handle_signals();
  Arguments given;
  try {
    if (const auto status = parse_arguments(argc, argv, given)) return *status;
    check_outputs(given);
    remove_old_reports(given);
    const ExitStatus status = execute(given);
    // Only now, so that a closed pipe costs no run and no report.
    if (std::ferror(stream_for_people(given)) == 0) return status;
    std::fputs("lcdsim: error: standard output cannot be written\n", stderr);
    return std::max(status, bad_input);
  } catch (const std::exception& problem) {
    return fail(problem, {argv + 1, std::find(argv + 1, argv + argc, std::string("--"))}, given,
                started);
  }
}

}  // namespace
}  // namespace lcdsim::program

int sc_main(int argc, char* argv[]) { return lcdsim::program::run_command(argc, argv); }

int main(int argc, char* argv[]) {
  setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
  return sc_core::sc_elab_and_sim(argc, argv);
}
