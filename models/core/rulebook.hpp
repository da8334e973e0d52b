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
  const Family* family;  ///< for another part's rule, the first family that it applies to
  Rule rule;
  std::vector<TableRow> rows;  ///< of a timing rule, which may stand in several tables
  const Part* part = nullptr;

  bool applies_to(const Family& other) const;
  /// A short scenario that breaks it; empty if its chip gives none.
  std::string example() const;
};

std::vector<RuleEntry> rules_in(const Part& part, const Family& family);

}  // namespace lcdsim
