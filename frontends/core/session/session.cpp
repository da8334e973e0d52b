#include "session.hpp"

#include <algorithm>

#include <lcdsim/models/core/causes.hpp>

namespace lcdsim {
namespace {

constexpr std::size_t max_failures = 50, max_readings = 50;

constexpr std::string_view symptoms =
    "no-traffic unwritten pixel-count display-off one-line mispaired-nibbles undefined-instruction "
    "undefined-level spinning";
constexpr Consequence mcu_consequences[] = {
    {"clock-off", Consequence::Relation::After, symptoms},
    {"dma-race", Consequence::Relation::After,
     "partial-word framing pixel-count unwritten unknown-command"},
    {"pin-taken", Consequence::Relation::After, symptoms},
    {"write-collision", Consequence::Relation::After, symptoms}};

/// What the user stated and what a capture shows may break one rule. The graver finding stands.
void add_to(const Finding& finding, std::vector<Finding>& findings) {
  const auto known = std::find_if(findings.begin(), findings.end(),
                                  [&](auto& each) { return each.rule == finding.rule; });
  if (known == findings.end()) return findings.push_back(finding);
  if (finding.severity >= known->severity) *known = finding;
}

void add_wiring(Finding& finding, const std::map<Pin, std::string>& wiring) {
  Names wires;
  for (const auto& [pin, source] : wiring) {
    if (finding.pins.has(pin)) wires.push_back(to_string(pin) + "=" + source);
  }
  if (!wires.empty()) finding.message += fmt::format(" (wired as {})", joined(wires, " "));
}

}  // namespace

void Session::fail(Failure failure) {
  if (outcome.failures.size() < max_failures) outcome.failures.push_back(std::move(failure));
}

void Session::show(Reading reading) {
  if (outcome.readings.size() == max_readings) {
    return note_once("readings",
                     fmt::format("only the first {} reads are shown; --log has all", max_readings));
  }
  outcome.readings.push_back(std::move(reading));
}

void Session::note_once(std::string_view kind, const std::string& text) {
  if (std::find(noted_.begin(), noted_.end(), kind) != noted_.end()) return;
  noted_.push_back(kind);
  outcome.input_notes.push_back(text);
}

void Session::connect(DisplayLink& link) {
  host_ = Host::make(link);
  mcu_checker_.observe(this);
  for (const std::string& rule : host_->setup().allowed) mcu_checker_.waive(Waiver::parse(rule));
}

const Device& Session::peek() {
  if (!host_) return watched_->peek();
  host_->driver().flush_past();
  return host_->link().look(host_->driver().now());
}

void Session::run_until(Time end) {
  Driver& driver = host_->driver();
  if (!source_ || end > longest_run) return driver.wait_until(end);
  while (!stop_requested()) {
    driver.wait_until(source_->run_until(std::min(end, end_of_slice(driver.now()))));
    keep_pace(driver.now());
    if (driver.now() >= end) break;
    if (!is_live()) progress.show(driver.now(), end);
  }
  progress.hide();
}

void Session::yield(Time now) {
  next_slice_ = end_of_slice(now);
  peek();
  pacer_->keep_pace();
}

Verdict Session::verdict(const Device& device) const {
  Verdict verdict = device.verdict();
  Checker closing = mcu_checker_;
  if (source_) source_->add_closing_findings(closing);
  if (host_supply) judge_host_supply(device, *host_supply, outcome.wired_pins(), closing);
  for (const Margin& margin : closing.margins()) {
    if (verdict.margin(margin.rule) == nullptr) verdict.margins.push_back(margin);
  }
  if (closing.findings().empty()) return verdict;
  for (const Finding& finding : closing.findings())
    add_to(finding, finding.waived ? verdict.waived : verdict.findings);
  arrange_by_cause(verdict.findings, mcu_consequences);
  return verdict;
}

Outcome& Session::conclude() {
  outcome.device = &look();
  outcome.verdict = verdict();
  if (watched_ != nullptr) outcome.input_warnings = watched_->warnings();
  outcome.interrupted = stop_requested();
  outcome.timed_out = stop_reason() == Stop::Timeout;
  for (Finding& finding : outcome.verdict.findings) add_wiring(finding, outcome.wiring);
  const auto& silence = outcome.verdict.silence;
  if (silence && !outcome.wiring.empty() && !outcome.device->setup().needs_traffic) {
    note_once("silence", "no transfer reached the display: " + *silence);
  }
  if (source_) source_->advise();
  return outcome;
}

Origin Session::origin_at(Time at) const {
  if (source_) return source_->origin_at(at);
  const SourceLine* step = steps.behind(at);
  return step != nullptr && step->line > 0 ? Origin{*step} : Origin();
}

}  // namespace lcdsim
