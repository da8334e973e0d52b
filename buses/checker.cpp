#include "checker.hpp"

#include <algorithm>

namespace lcdsim {
namespace {

constexpr std::uint64_t breaches_told_to_observer = 100;

template <class Entry>
Entry* entry_for(std::vector<Entry>& entries, std::string_view chip, std::string_view name) {
  const auto found = std::find_if(entries.begin(), entries.end(), [&](const Entry& entry) {
    const std::string_view rule = entry.rule;
    return rule.size() == chip.size() + 1 + name.size() && rule.substr(chip.size() + 1) == name &&
           rule.substr(0, chip.size()) == chip;
  });
  return found == entries.end() ? nullptr : &*found;
}

bool is_worse(const std::optional<Measurement>& measurement, const Finding& known) {
  return measurement && known.measurement && measurement->slack() < known.measurement->slack();
}

}  // namespace

Judgement Checker::judge(const Measurement& measurement) const {
  // Each end of a sampled interval is late by less than one sample.
  if (measurement.slack() >= resolution_) return Judgement::Met;
  return measurement.slack() <= -resolution_ ? Judgement::Broken : Judgement::Undecided;
}

std::optional<Finding> Checker::count(ChipRule rule, Time at,
                                      std::optional<Measurement> measurement, std::uint64_t times) {
  const bool undecided = measurement && judge(*measurement) == Judgement::Undecided;
  Finding* known = entry_for(findings_, rule.chip, rule.rule.name);
  if (known != nullptr && known->undecided != undecided) {
    if (undecided) return std::nullopt;  // proven breaches are not diluted with doubtful ones
    known->count = 0;
  }
  if (known != nullptr) {
    known->count += times;
    const bool told = observer() != nullptr && known->count <= breaches_told_to_observer;
    if (!told && !is_worse(measurement, *known)) return std::nullopt;
  }
  Finding finding;
  finding.rule = fmt::format("{}.{}", rule.chip, rule.rule.name);
  finding.kind = rule.rule.kind;
  finding.severity = undecided ? Severity::Note : rule.rule.severity;
  finding.count = known != nullptr ? known->count : times;
  finding.at = at;
  finding.measurement = measurement;
  finding.undecided = undecided;
  finding.title = rule.rule.title;
  finding.fix = rule.rule.fix;
  return finding;
}

void Checker::file(Finding finding) {
  if (finding.undecided) {
    finding.title = "cannot decide: " + finding.title;
    finding.message = fmt::format("measured {} against a limit of {}, with samples {} apart",
                                  to_string(finding.measurement->measured),
                                  to_string(finding.measurement->limit), to_string(resolution_));
    finding.fix = "capture at a higher sample rate";
  }
  if (observer() != nullptr) {
    finding.origin = observer()->origin();
    observer()->on_finding(finding);
  }
  const auto known = std::find_if(findings_.begin(), findings_.end(),
                                  [&](const Finding& other) { return other.rule == finding.rule; });
  if (known == findings_.end()) {
    findings_.push_back(std::move(finding));
  } else if (is_worse(finding.measurement, *known)) {
    *known = std::move(finding);
  }
}

void Checker::add_margin(std::string_view chip, std::string_view name, const Measurement& worst,
                         std::uint64_t count) {
  Margin* known = entry_for(margins_, chip, name);
  if (known == nullptr) {
    margins_.push_back({fmt::format("{}.{}", chip, name), worst, count});
    return;
  }
  known->count += count;
  if (worst.slack() < known->worst.slack()) known->worst = worst;
}

void Checker::observe(Observer* observer) {
  observer_.pointer = observer;
  observer_.wants_wires = observer != nullptr && observer->wants_wires();
  observer_.wants_traffic = observer != nullptr && observer->wants_traffic();
}

}  // namespace lcdsim
