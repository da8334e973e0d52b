#pragma once

#include "family.hpp"

namespace lcdsim {

/// A row of a timing table.
struct TableRow {
  const LimitTable* table;
  const Limit* limit;
};

/// A rule under its full name, as `lcdsim explain` presents it.
struct RuleEntry {
  std::string name;
  const Family* family;
  Rule rule;
  std::vector<TableRow> rows;  ///< of a timing rule, which may stand in several tables
};

const std::vector<RuleEntry>& rulebook();

/// Accepts "st7066u.busy", a variant's "hd44780.busy", and within a family "busy".
/// Throws InputError.
const RuleEntry& find_rule(std::string_view name, const Family* within = nullptr);
/// The same, but also for a glob such as "pcf8574.*", which must match some rule.
std::vector<const RuleEntry*> find_rules(std::string_view pattern, const Family& family);

}  // namespace lcdsim
