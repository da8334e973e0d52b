#include "result.hpp"

#include <lcdsim/frontends/core/files/text.hpp>

#include "github.hpp"

namespace lcdsim::report {
namespace {

constexpr std::string Result::*texts[] = {
    &Result::name, &Result::summary, &Result::problems,    &Result::tightest_margin, &Result::json,
    &Result::html, &Result::wiring,  &Result::annotations, &Result::updates};

}  // namespace

std::string updates_of(const Outcome& outcome) {
  std::string lines;
  for (const std::string& path : outcome.updated)
    lines += fmt::format("      updated {}\n", printable(path));
  return lines;
}

Result Result::of(const Outcome& outcome, const history::History* history, Pictures pictures) {
  Result result;
  result.name = outcome.name;
  result.status = outcome.passed()                            ? Status::Passed
                  : outcome.interrupted && !outcome.timed_out ? Status::Interrupted
                                                              : Status::Failed;
  result.summary = (outcome.timed_out ? "timed out; " : "") + tally(outcome);
  result.wiring = wiring_of(outcome);
  result.annotations = github::annotations(outcome);
  result.updates = updates_of(outcome);
  result.problems = problems_report(outcome, {});
  if (!outcome.verdict.margins.empty())
    result.tightest_margin = to_string(by_tightness(outcome.verdict.margins).front());
  result.json = json_report(outcome);
  if (history != nullptr) result.html = html_section(outcome, *history, pictures);
  return result;
}

Result Result::without_outcome(std::string name, Status status, const std::string& message) {
  Result result;
  result.json = json_report(name, message);
  if (status != Status::Interrupted) result.annotations = github::annotation(name, message);
  result.name = std::move(name);
  result.status = status;
  result.summary = message;
  return result;
}

// The status in one byte, and then each text after its size.
std::string Result::serialise() const {
  std::string bytes(1, static_cast<char>(status));
  for (const auto text : texts) {
    const std::size_t size = (this->*text).size();
    bytes.append(reinterpret_cast<const char*>(&size), sizeof size).append(this->*text);
  }
  return bytes;
}

std::optional<Result> Result::deserialise(std::string_view bytes) {
  if (bytes.empty()) return std::nullopt;
  Result result;
  result.status = static_cast<Status>(bytes[0]);
  bytes.remove_prefix(1);
  for (const auto text : texts) {
    std::size_t size = 0;
    if (bytes.size() < sizeof size) return std::nullopt;
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&size), sizeof size));
    if (bytes.size() < size) return std::nullopt;
    result.*text = bytes.substr(0, size);
    bytes.remove_prefix(size);
  }
  return result;
}

}  // namespace lcdsim::report
