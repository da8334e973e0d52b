#pragma once

#include "setup.hpp"
#include "verdict.hpp"

namespace lcdsim {

/// Links findings to their causes, and sorts them: the gravest cause first, then its effects.
void arrange_by_cause(std::vector<Finding>& findings, Span<Consequence> consequences);

/// Messages name options as the command line does. These put them in the caller's terms.
void reword(Finding& finding, Caller caller);
std::string reworded(std::string text, Caller caller);

}  // namespace lcdsim
