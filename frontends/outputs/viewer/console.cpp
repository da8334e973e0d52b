#include "console.hpp"

#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/frontends/sources/steps/steps.hpp>

namespace lcdsim::viewer {
namespace {

constexpr std::size_t max_lines = 200;

}  // namespace

Console::Console(Session& session) : session_(session), parse_step_(steps::parse_console_line) {}

void Console::add(const std::string& text, bool is_error) {
  if (lines_.size() == max_lines) lines_.erase(lines_.begin());
  lines_.push_back({printable(text), is_error});
}

void Console::run(const std::string& line, Time start) {
  add("> " + line, false);
  const Outcome& outcome = session_.outcome;
  const std::size_t failures = outcome.failures.size(), readings = outcome.readings.size();
  const auto known = session_.verdict().findings;
  try {
    const bool has_program = session_.controls() != nullptr;
    const Script step = parse_step_(line, session_.host().setup(), has_program);
    if (!has_program) session_.host().driver().wait_until(start);
    step(session_);
  } catch (const InputError& problem) {
    add(problem.what(), true);
  }

  for (const Finding& finding : session_.verdict().findings) {
    const auto seen = [&](const Finding& old) {
      return old.rule == finding.rule && old.count == finding.count;
    };
    if (std::none_of(known.begin(), known.end(), seen))
      add(finding.title + ": " + finding.message, true);
  }
  for (std::size_t index = readings; index < outcome.readings.size(); ++index)
    add("read " + hex_list(outcome.readings[index].values), false);
  for (std::size_t index = failures; index < outcome.failures.size(); ++index) {
    const Failure& failure = outcome.failures[index];
    add(fmt::format("wanted {}, got {}", failure.wanted, failure.got), true);
  }
}

}  // namespace lcdsim::viewer
