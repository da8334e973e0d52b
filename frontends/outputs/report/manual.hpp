#pragma once

#include <lcdsim/models/catalogue/catalogue.hpp>

/// What `lcdsim list` and `lcdsim explain` print.
namespace lcdsim::report::manual {

/// All displays, or with a name the buses, pins and options of one.
std::string list_displays();
std::string describe_display(std::string_view name);

std::string list_rules();
std::string explain(const RuleEntry& entry);
/// A chip's rules and timing tables as a page of the manual.
std::string rules_page(const Part& part);

}  // namespace lcdsim::report::manual
