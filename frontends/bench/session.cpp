#include "session.hpp"

#include <algorithm>
#include <csignal>

namespace lcdsim {
namespace {

constexpr std::size_t most_failures = 50;

volatile std::sig_atomic_t stopping = 0;

}  // namespace

void request_stop() { stopping = 1; }
bool stop_requested() { return stopping != 0; }

bool Outcome::expects(const Finding& finding) const {
  return std::find(expected.begin(), expected.end(), finding.rule) != expected.end();
}

bool Outcome::passed() const {
  const auto fails = [&](const Finding& finding) {
    return verdict.fails(finding) && !expects(finding);
  };
  return failures.empty() && !interrupted && (input_warnings.empty() || !verdict.strict) &&
         std::none_of(verdict.findings.begin(), verdict.findings.end(), fails);
}

void Session::fail(Failure failure) {
  if (outcome.failures.size() < most_failures) outcome.failures.push_back(std::move(failure));
}

Outcome& Session::conclude() {
  outcome.device = host_->look().clone();
  outcome.verdict = outcome.device->verdict();
  outcome.interrupted = stop_requested();
  return outcome;
}

bool Session::wants_wires() const {
  return std::any_of(observers_.begin(), observers_.end(), std::mem_fn(&Observer::wants_wires));
}

bool Session::wants_traffic() const {
  return std::any_of(observers_.begin(), observers_.end(), std::mem_fn(&Observer::wants_traffic));
}

void Session::on_wires(Time at, const Levels& levels) {
  for (Observer* observer : observers_) observer->on_wires(at, levels);
}

void Session::on_traffic(Time at, const std::string& description) {
  for (Observer* observer : observers_) observer->on_traffic(at, description);
}

void Session::on_finding(const Finding& finding) {
  for (Observer* observer : observers_) observer->on_finding(finding);
}

}  // namespace lcdsim
