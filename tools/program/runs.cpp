#include "runs.hpp"

#include <algorithm>
#include <thread>

#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/frontends/outputs/report/github.hpp>
#include <lcdsim/frontends/outputs/viewer/viewer.hpp>

#include "output_files.hpp"
#include "process.hpp"

namespace lcdsim::program {
namespace {

using Status = report::Result::Status;

constexpr Time default_suite_timeout = 300_s;

void put_out(const Arguments& given, const std::string& text) {
  std::fwrite(text.data(), 1, text.size(), stream_for_people(given));
  std::fflush(stream_for_people(given));
}

void print_result(const Arguments& given, const report::Result& result, std::size_t name_width) {
  const auto [code, label] = lookup<std::pair<const char*, const char*>>(
      result.status, {{Status::Passed, {"1;32", "PASS"}},
                      {Status::Failed, {"1;31", "FAIL"}},
                      {Status::BadInput, {"1;31", "BAD "}},
                      {Status::Interrupted, {"1;33", "STOP"}},
                      {Status::Bug, {"1;35", "BUG "}}});
  if (given.quiet && result.status == Status::Passed) {
    print(given, result.updates);
    return put_out(given, result.annotations);
  }
  std::string text = fmt::format(
      "{}  {:<{}}  {}", report::styled(report::TerminalStyle::for_standard_output(), code, label),
      printable(result.name), name_width, printable(result.summary));
  if (given.corners && !result.tightest_margin.empty())
    text += "; tightest: " + result.tightest_margin;
  text += "\n";
  if (result.status != Status::Passed && !given.corners) {
    if (!result.wiring.empty()) text += "      " + printable(result.wiring) + "\n";
    for (std::size_t at = 0, end = 0; (end = result.problems.find('\n', at)) != std::string::npos;
         at = end + 1) {
      text += "      " + result.problems.substr(at, end + 1 - at);
    }
  }
  print(given, text + result.updates);
  put_out(given, result.annotations);
}

}  // namespace

std::FILE* stream_for_people(const Arguments& given) {
  return takes_standard_output(given) ? stderr : stdout;
}

void print(const Arguments& given, const std::string& text) {
  put_out(given, report::github::as_plain_text(text));
}

ExitStatus run_one(const Arguments& given, const suite::Task& task) {
  const auto started = std::chrono::steady_clock::now();
  const bool view = (given.view || given.command == "view") && !given.is_live();
  if (given.is_live() && given.at_the_pins)
    throw InputError("--live runs without the SystemC kernel, so it cannot go with --at-the-pins");
  const auto make = [&] { return task.make({}); };
  scenario::Scenario scenario = make();
  check_outputs(given, scenario.files);
  if (view) viewer::check_screen();
  ExitStatus status = passed;
  const auto finish = [&](Session& session, history::History* history) {
    const Outcome& outcome = session.outcome;
    status = outcome.interrupted && !outcome.timed_out ? interrupted
             : outcome.passed()                        ? passed
                                                       : failed;
    report::TerminalStyle style = report::TerminalStyle::for_standard_output();
    style.all_margins = given.margins;
    const bool is_quiet = given.command == "view" || (given.quiet && status == passed);
    print(given, is_quiet ? report::updates_of(outcome) : report::terminal_report(outcome, style));
    if (outcome.timed_out)
      print(given, fmt::format("timed out after {}\n", to_string(given.timeout.value())));
    put_out(given, report::github::annotations(outcome));
    if (!view || outcome.interrupted) return;
    cancel_timeout();
    viewer::open()->show(session, *history);
  };
  const suite::RunOptions options{
      given.outputs,
      given.at_the_pins ? suite::Interface::Pins : suite::Interface::Socket,
      view || given.is_live() ? history::History::default_budget : 0,
      finish,
      task.file,
      started,
      given.vcd_scan};
  if (given.is_live()) {
    suite::run_live(std::move(scenario), make, options, given.pauses_on_error);
  } else {
    suite::run(scenario, options);
  }
  return status;
}

ExitStatus run_suite(const Arguments& given, std::vector<suite::Task> tasks) {
  const std::map<report::Output, std::string (*)(const std::vector<report::Result>&)> writers = {
      {report::Output::Json, report::json_report},
      {report::Output::Junit, report::junit_report},
      {report::Output::Html, report::html_report}};
  std::map<report::Output, OutputFile> files;
  for (const auto& [kind, path] : given.outputs) {
    if (writers.count(kind) == 0)
      throw InputError("{} would show one run; several runs can write --json, --junit and --html",
                       path);
    files.try_emplace(kind, path);
  }
  if (given.vcd_scan) throw InputError("--vcd-scan shows one run; name a single scenario");
  if (given.view || given.is_live())
    throw InputError("{} shows one run; name a single scenario",
                     given.is_live() ? "--live" : "--view");
  if (given.command == "run") check_outputs(given, suite::share_out_files(tasks, given.update));

  std::size_t name_width = 0;
  for (const auto& task : tasks) name_width = std::max(name_width, task.name.size());
  const suite::Options options{
      given.jobs > 0 ? given.jobs
                     : static_cast<int>(std::max(1U, std::thread::hardware_concurrency())),
      std::chrono::ceil<std::chrono::milliseconds>(given.timeout.value_or(default_suite_timeout)),
      given.at_the_pins ? suite::Interface::Pins : suite::Interface::Socket,
      files.count(report::Output::Html) > 0};
  const auto results = suite::run_all(tasks, options, [&](const report::Result& result) {
    print_result(given, result, name_width);
  });
  for (auto& [kind, file] : files) file.write(writers.at(kind)(results));
  for (auto& [kind, file] : files) file.commit();

  const auto count = [&](Status status) {
    return static_cast<std::size_t>(std::count_if(
        results.begin(), results.end(), [&](auto& result) { return result.status == status; }));
  };
  const std::size_t good = count(Status::Passed);
  if (!given.quiet || good < tasks.size())
    print(given, fmt::format("{} passed, {} failed\n", good, results.size() - good));
  if (stop_requested()) return interrupted;
  if (count(Status::Bug) > 0) return bug;
  return count(Status::BadInput) > 0 ? bad_input : good < results.size() ? failed : passed;
}

}  // namespace lcdsim::program
