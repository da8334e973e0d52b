#include "findings.hpp"

#include <filesystem>

#include <lcdsim/frontends/core/files/input.hpp>
#include <lcdsim/frontends/core/files/text.hpp>

namespace lcdsim::viewer {
namespace {

/// A live run that has only begun has no traffic yet, and its display is off. That is no news.
constexpr Time grace_period = 2_s;
constexpr std::size_t longest_source_text = 200;

Finding finding_of(const Failure& failure) {
  Finding finding;
  finding.severity = Severity::Error;
  finding.count = 1;
  finding.at = failure.at;
  finding.title = failure.what;
  finding.message = fmt::format("wanted {}, got {}", failure.wanted, failure.got);
  finding.origin = {failure.place};
  return finding;
}

bool are_alike(const Finding& a, const Finding& b) {
  return a.rule == b.rule && (!a.rule.empty() || a.title == b.title);
}

}  // namespace

void Findings::update(const Session& session, const Verdict& verdict,
                      const history::History& history) {
  breaches_.clear();
  std::copy_if(history.findings().begin(), history.findings().end(), std::back_inserter(breaches_),
               [](const Finding& finding) { return !finding.undecided && !finding.waived; });
  const auto earlier = std::exchange(foreseen_since_, {});
  for (const Finding& reported : verdict.findings) {
    const auto is_alike = [&](const Finding& breach) { return are_alike(breach, reported); };
    // The verdict may have come to know more of a breach.
    const auto is_same = [&](const Finding& breach) {
      return is_alike(breach) && breach.at == reported.at;
    };
    if (const auto same = std::find_if(breaches_.begin(), breaches_.end(), is_same);
        same != breaches_.end()) {
      same->severity = reported.severity;
      same->message = reported.message;
    }
    if (std::any_of(breaches_.begin(), breaches_.end(), is_alike)) continue;
    const auto known = earlier.find(reported.rule);
    const Time since = known != earlier.end() ? known->second : history.end();
    foreseen_since_[reported.rule] = since;
    if (!session.is_live() || history.end() >= since + grace_period) breaches_.push_back(reported);
  }
  for (const Failure& failure : session.outcome.failures) breaches_.push_back(finding_of(failure));
  std::stable_sort(breaches_.begin(), breaches_.end(),
                   [](auto& a, auto& b) { return a.at < b.at; });

  groups_.clear();
  for (std::size_t index = 0; index < breaches_.size(); ++index) {
    const Finding& breach = breaches_[index];
    auto group = std::find_if(groups_.begin(), groups_.end(), [&](const Group& each) {
      return are_alike(breaches_[each.reported], breach);
    });
    if (group == groups_.end()) group = groups_.insert(group, {0, {}, index});
    group->breaches.push_back(index);
    const Finding* const reported = verdict.finding(breach.rule);
    group->count = reported != nullptr ? reported->count : group->breaches.size();
    if (reported != nullptr && reported->at == breach.at) group->reported = index;
  }
  std::stable_sort(groups_.begin(), groups_.end(), [&](const Group& a, const Group& b) {
    return breaches_[a.reported].severity > breaches_[b.reported].severity;
  });
}

std::optional<std::size_t> Findings::index_of(const Finding& breach) const {
  for (std::size_t index = 0; index < breaches_.size(); ++index) {
    const Finding& each = breaches_[index];
    if (are_alike(each, breach) && each.at == breach.at && each.count == breach.count) return index;
  }
  return std::nullopt;
}

std::string source_text(const Finding& finding) {
  const Origin& places = finding.origin;
  auto place = std::find_if(places.begin(), places.end(),
                            [](auto& each) { return each.line > 0 && !each.in_library; });
  if (place == places.end()) place = places.begin();
  std::error_code ignored;
  if (place == places.end() || !std::filesystem::is_regular_file(place->file, ignored)) return {};
  try {
    Input source(place->file);
    while (const auto line = source.line()) {
      if (source.line_number() != static_cast<std::uint64_t>(place->line)) continue;
      std::string text(trimmed(*line).substr(0, longest_source_text));
      std::replace(text.begin(), text.end(), '\t', ' ');
      return printable(fmt::format("{}:{}: {}",
                                   std::filesystem::path(place->file).filename().string(),
                                   place->line, as_utf8(text)));
    }
  } catch (const InputError&) {
    return {};
  }
  return {};
}

}  // namespace lcdsim::viewer
