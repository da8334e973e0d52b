#include "checker.hpp"

#include <algorithm>

namespace lcdsim {
namespace {

constexpr std::uint64_t breaches_told_to_observer = 100;

bool is_named(std::string_view full_name, std::string_view chip, std::string_view name) {
  return full_name.size() == chip.size() + 1 + name.size() &&
         full_name.substr(chip.size() + 1) == name && full_name.substr(0, chip.size()) == chip;
}

template <class Entries, class Predicate>
auto* first_of(Entries& entries, Predicate&& predicate) {
  const auto found = std::find_if(entries.begin(), entries.end(), predicate);
  return found == entries.end() ? nullptr : &*found;
}

/// A finding counts only the gravest kind of breach that its rule has had.
int gravity(Severity severity, bool undecided) {
  return undecided ? -1 : static_cast<int>(severity);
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

void Checker::remember(std::string_view rule, Time at, Time began) {
  if (observer() == nullptr) return;
  Remembered* known = first_of(remembered_, [&](auto& each) { return each.rule == rule; });
  if (known == nullptr) known = &remembered_.emplace_back();
  *known = {rule, at, observer()->origin_at(at),
            began != never ? observer()->origin_at(began) : Origin(),
            began != never ? observer()->leeway(began, at) : 0_ps};
}

const Checker::Remembered* Checker::remembered(std::string_view rule, Time at) const {
  return first_of(remembered_, [&](auto& each) { return each.rule == rule && each.at == at; });
}

Origin Checker::origin_of(std::string_view rule, Time at) const {
  if (const Remembered* known = remembered(rule, at)) return known->origin;
  return observer() != nullptr ? observer()->origin_at(at) : Origin();
}

Origin Checker::beginning_of(std::string_view rule, Time at, Time began) const {
  if (const Remembered* known = remembered(rule, at)) return known->began;
  return observer() != nullptr && began != at ? observer()->origin_at(began) : Origin();
}

bool Checker::is_waived(ChipRule rule, Time at) const {
  return std::any_of(waivers_.begin(), waivers_.end(), [&](const Waiver& waiver) {
    return is_named(waiver.rule, rule.chip, rule.rule.name) &&
           (waiver.place.empty() || waiver.covers(origin_of(rule.rule.name, at)));
  });
}

Time Checker::leeway_that_cures(std::string_view rule, const Measurement& measurement,
                                Time at) const {
  if (measurement.is_maximum || measurement.measured <= 0_ps) return {};
  const Remembered* const known = remembered(rule, at);
  const Time leeway = known != nullptr        ? known->leeway
                      : observer() != nullptr ? observer()->leeway(at - measurement.measured, at)
                                              : 0_ps;
  return measurement.slack() + leeway >= 0_ps ? leeway : 0_ps;
}

Finding* Checker::finding(std::string_view chip, std::string_view rule) {
  return first_of(findings_,
                  [&](auto& each) { return !each.waived && is_named(each.rule, chip, rule); });
}

std::optional<Finding> Checker::count(ChipRule rule, Time at,
                                      std::optional<Measurement> measurement, std::uint64_t times) {
  const bool undecided = measurement && judge(*measurement) == Judgement::Undecided;
  const Time leeway = measurement && !undecided && rule.rule.severity == Severity::Error
                          ? leeway_that_cures(rule.rule.name, *measurement, at)
                          : 0_ps;
  const Severity severity = undecided       ? Severity::Note
                            : leeway > 0_ps ? Severity::Warning
                                            : rule.rule.severity;
  const bool waived = is_waived(rule, at);
  Finding* known = first_of(findings_, [&](auto& each) {
    return each.waived == waived && is_named(each.rule, rule.chip, rule.rule.name);
  });
  if (known != nullptr) {
    const int excess = gravity(severity, undecided) - gravity(known->severity, known->undecided);
    if (excess < 0) return std::nullopt;
    if (excess > 0)
      findings_.erase(findings_.begin() + (std::exchange(known, nullptr) - findings_.data()));
  }
  if (known != nullptr) {
    known->count += times;
    known->until = std::max(known->until, at);
    const bool told = observer() != nullptr && known->count <= breaches_told_to_observer;
    if (!told && !is_worse(measurement, *known)) return std::nullopt;
  }
  Finding finding;
  finding.rule = fmt::format("{}.{}", rule.chip, rule.rule.name);
  finding.kind = rule.rule.kind;
  finding.severity = severity;
  finding.count = known != nullptr ? known->count : times;
  finding.at = at;
  finding.since = known != nullptr ? known->since : at;
  finding.until = known != nullptr ? known->until : at;
  finding.measurement = measurement;
  finding.undecided = undecided;
  finding.waived = waived;
  finding.leeway = leeway;
  finding.title = rule.rule.title;
  finding.fix = rule.rule.fix;
  finding.effect = rule.rule.effect;
  finding.is_brief = rule.rule.is_brief;
  finding.origin = origin_of(rule.rule.name, at);
  if (measurement) finding.began = beginning_of(rule.rule.name, at, at - measurement->measured);
  return finding;
}

void Checker::file(Finding finding) {
  if (finding.undecided) {
    finding.title = "cannot decide: " + finding.title;
    finding.message = fmt::format("measured {} against a limit of {}, with samples {} apart",
                                  finding.measurement->text(), finding.measurement->limit_text(),
                                  to_string(resolution_));
    finding.fix = "capture at a higher sample rate";
  }
  if (finding.leeway > 0_ps) {
    finding.message += fmt::format(
        "; the host's speed is an estimate, and at its slowest this takes {}, which is enough",
        to_string_rounded_up(finding.measurement->measured + finding.leeway));
  }
  if (observer() != nullptr) observer()->on_finding(finding);
  Finding* known = first_of(findings_, [&](auto& each) {
    return each.waived == finding.waived && each.rule == finding.rule;
  });
  if (known == nullptr) {
    findings_.push_back(std::move(finding));
  } else if (is_worse(finding.measurement, *known)) {
    *known = std::move(finding);
  }
}

void Checker::add_margin(std::string_view chip, std::string_view name, const Measurement& worst,
                         std::uint64_t count) {
  Margin* known = first_of(margins_, [&](auto& each) { return is_named(each.rule, chip, name); });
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
  observer_.wants_summaries = observer != nullptr && observer->wants_summaries();
  observer_.wants_transfers = observer != nullptr && observer->wants_transfers();
}

}  // namespace lcdsim
