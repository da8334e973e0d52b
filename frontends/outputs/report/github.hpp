#pragma once

#include <lcdsim/frontends/core/session/outcome.hpp>

/// Workflow commands, which GitHub Actions reads from a job's output. Elsewhere there are none.
namespace lcdsim::report::github {

/// The errors, warnings and failed expectations, each at its source line if it has one.
std::string annotations(const Outcome& outcome);
/// For a run that has only an error, which may begin with a file and a line.
std::string annotation(const std::string& run, const std::string& error);
/// The same text, but nothing in it is taken for a command.
std::string as_plain_text(const std::string& text);

}  // namespace lcdsim::report::github
