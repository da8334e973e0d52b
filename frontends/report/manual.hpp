#pragma once

#include <lcdsim/models/core/rulebook.hpp>

/// What `lcdsim list` and `lcdsim explain` print.
namespace lcdsim::manual {

/// All displays, or with a name the buses, pins and options of one.
std::string list_displays();
std::string describe_display(std::string_view name);

std::string list_rules();
std::string explain(const RuleEntry& entry);
/// A family's rules and timing tables as a page of the manual.
std::string rules_page(const Family& family);

/// A short scenario that breaks the rule.
std::string example_of(const RuleEntry& entry);

}  // namespace lcdsim::manual
