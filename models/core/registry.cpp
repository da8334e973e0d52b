#include "registry.hpp"

#include <algorithm>

#include <fnmatch.h>

#include "mcu_rules.hpp"

namespace lcdsim {
namespace {

void check_complete(const Family& family) {
  const Named<bool> members[] = {
      {"name", !family.name.empty()},
      {"buses", !family.buses.empty()},
      {"displays", !family.displays.empty()},
      {"port", family.port != nullptr},
      {"make", family.make != nullptr},
      {"make_host", family.make_host != nullptr},
      {"oscillator", family.oscillator != nullptr},
      {"initialise", family.initialise != nullptr},
      {"finish for its glass",
       std::all_of(family.displays.begin(), family.displays.end(),
                   [](auto& each) { return each.glass.finish != nullptr; })}};
  for (const auto& [member, is_set] : members) {
    if (!is_set) throw InputError("the family {} has no {}", quote(family.name), member);
  }
}

}  // namespace

Registry::Registry(std::initializer_list<const Family*> families,
                   std::initializer_list<const Adapter*> adapters)
    : adapters_(adapters) {
  for (const Family* family : families) add(*family);
  const auto first = std::find_if(families_.begin(), families_.end(),
                                  [](auto* family) { return family->takes_adapters(); });
  ensure(first != families_.end(), "some family takes the adapters");
  for (const Adapter* adapter : adapters_) add_rules(*adapter, **first);
  add_rules(mcu_rules::part(), **first);
}

void Registry::add(const Family& family) {
  check_complete(family);
  if (std::any_of(families_.begin(), families_.end(),
                  [&](auto* known) { return known->name == family.name; })) {
    throw InputError("there is a family {} already", quote(family.name));
  }
  families_.push_back(&family);
  for (Display display : family.displays) {
    display.family = &family;
    display.registry = this;
    displays_.push_back(std::move(display));
  }
  add_rules(family, family);
}

void Registry::add_rules(const Part& part, const Family& family) {
  for (RuleEntry& entry : rules_in(part, family)) rules_.push_back(std::move(entry));
}

std::vector<const Part*> Registry::parts() const {
  std::vector<const Part*> list(families_.begin(), families_.end());
  list.insert(list.end(), adapters_.begin(), adapters_.end());
  list.push_back(&mcu_rules::part());
  return list;
}

const Display& Registry::find_display(std::string_view name) const {
  // What follows the dash of a part number is the finish and the backlight.
  const auto part_number = name.substr(0, name.find('-'));
  Names known;
  for (const auto& display : displays_) {
    if (same_name(display.name, name)) return display;
    known.push_back(display.name);
    if (display.part_number.empty()) continue;
    if (same_name(display.part_number, part_number)) return display;
    known.emplace_back(display.part_number);
  }
  throw InputError("{} (see 'lcdsim list')", unknown_name("display", name, known).what());
}

std::string Registry::under_family_name(std::string_view rule) const {
  const auto dot = rule.find('.');
  for (const Display& display : displays_) {
    if (dot != std::string_view::npos && same_name(display.chip, rule.substr(0, dot))) {
      return fmt::format("{}{}", display.family->name, rule.substr(dot));
    }
  }
  return std::string(rule);
}

const RuleEntry& Registry::find_rule(std::string_view name, const Family* within) const {
  const auto full_name = under_family_name(name);
  const bool is_short = name.find('.') == std::string_view::npos;
  Names known, namesakes;
  const RuleEntry* first = nullptr;
  for (const RuleEntry& entry : rules_) {
    if (same_name(entry.name, full_name)) return entry;
    if (within != nullptr && !entry.applies_to(*within)) continue;
    known.emplace_back(is_short ? entry.rule.name : std::string_view(entry.name));
    if (!same_name(entry.rule.name, name)) continue;
    namesakes.push_back(entry.name);
    if (first == nullptr || entry.part == within) first = &entry;
  }
  if (first == nullptr) throw unknown_name("rule", name, known);
  if (namesakes.size() == 1 || within != nullptr) return *first;
  throw InputError("several chips have a rule {}: {}", quote(name), joined(namesakes));
}

std::vector<const RuleEntry*> Registry::find_rules(std::string_view pattern,
                                                   const Family& family) const {
  const bool is_short = pattern.find('.') == std::string_view::npos;
  if (pattern.find_first_of("*?[") == std::string_view::npos) {
    const RuleEntry& named = find_rule(pattern, &family);
    if (!is_short) return {&named};
  }
  const std::string glob = lower_case(under_family_name(pattern));
  std::vector<const RuleEntry*> matches;
  bool matches_anywhere = false;
  for (const RuleEntry& entry : rules_) {
    const std::string name = lower_case(is_short ? entry.rule.name : std::string_view(entry.name));
    if (fnmatch(glob.c_str(), name.c_str(), 0) != 0) continue;
    matches_anywhere = true;
    if (entry.applies_to(family)) matches.push_back(&entry);
  }
  // A suite may hold several displays, and share one pattern.
  if (!matches_anywhere)
    throw InputError("{} matches no rule (see 'lcdsim explain')", quote(pattern));
  return matches;
}

}  // namespace lcdsim
