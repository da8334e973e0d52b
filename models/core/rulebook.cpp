#include "rulebook.hpp"

#include <algorithm>

#include <fnmatch.h>
#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/models/catalogue/catalogue.hpp>

namespace lcdsim {
namespace {

constexpr std::string_view timing_cause =
    "An interval at the pins is outside the datasheet's limit. The model still takes the value, "
    "as many parts do, but a part at the edge of its specification need not.";

void add_timing_rules(std::vector<RuleEntry>& entries, const Family& family,
                      const LimitTable& table) {
  for (const auto& limit : table.rows) {
    if (!limit.is_rule()) continue;
    const auto name = fmt::format("{}.{}", table.chip, limit.symbol);
    auto entry = std::find_if(entries.begin(), entries.end(),
                              [&](const RuleEntry& known) { return known.name == name; });
    if (entry == entries.end()) {
      const Rule rule{limit.symbol, Kind::Timing, Severity::Error, limit.title, timing_cause, {}};
      entry = entries.insert(entry, {name, &family, rule, {}});
    }
    entry->rows.push_back({&table, &limit});
  }
}

std::vector<RuleEntry> list_rules() {
  std::vector<RuleEntry> entries;
  for (const Family* family : families()) {
    for (const auto& [chip, rule] : family->rules) {
      entries.push_back({fmt::format("{}.{}", chip, rule.name), family, rule, {}});
    }
    for (const LimitTable* table : family->tables) add_timing_rules(entries, *family, *table);
  }
  return entries;
}

std::string under_family_name(std::string_view name) {
  const auto dot = name.find('.');
  for (const auto& display : displays()) {
    if (dot != std::string_view::npos && same_name(display.chip, name.substr(0, dot))) {
      return fmt::format("{}{}", display.family->name, name.substr(dot));
    }
  }
  return std::string(name);
}

}  // namespace

const std::vector<RuleEntry>& rulebook() {
  static const auto entries = list_rules();
  return entries;
}

const RuleEntry& find_rule(std::string_view name, const Family* within) {
  const auto full_name = under_family_name(name);
  const bool is_short = name.find('.') == std::string_view::npos;
  Names known;
  std::vector<const RuleEntry*> namesakes;
  for (const auto& entry : rulebook()) {
    if (same_name(entry.name, full_name)) return entry;
    if (within != nullptr && entry.family != within) continue;
    if (same_name(entry.rule.name, name)) namesakes.push_back(&entry);
    known.emplace_back(is_short ? entry.rule.name : std::string_view(entry.name));
  }
  if (namesakes.empty()) throw unknown_name("rule", name, known);
  if (namesakes.size() == 1 || within != nullptr) return *namesakes.front();
  Names full_names;
  for (const RuleEntry* entry : namesakes) full_names.push_back(entry->name);
  throw InputError("several chips have a rule {}: {}", quote(name), joined(full_names));
}

std::vector<const RuleEntry*> find_rules(std::string_view pattern, const Family& family) {
  if (pattern.find_first_of("*?[") == std::string_view::npos) return {&find_rule(pattern, &family)};
  const bool is_short = pattern.find('.') == std::string_view::npos;
  const std::string glob = lower_case(under_family_name(pattern));
  std::vector<const RuleEntry*> matches;
  bool matches_elsewhere = false;
  for (const auto& entry : rulebook()) {
    const std::string name = lower_case(is_short ? entry.rule.name : std::string_view(entry.name));
    if (fnmatch(glob.c_str(), name.c_str(), 0) != 0) continue;
    matches_elsewhere = true;
    if (entry.family == &family) matches.push_back(&entry);
  }
  // A suite may hold several displays, and share one pattern.
  if (!matches_elsewhere)
    throw InputError("{} matches no rule (see 'lcdsim explain')", quote(pattern));
  return matches;
}

}  // namespace lcdsim
