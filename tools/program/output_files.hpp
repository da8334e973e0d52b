#pragma once

#include <lcdsim/frontends/sources/steps/node.hpp>

#include "arguments.hpp"

/// Keeps outputs from replacing inputs, and old reports from speaking for a new run.
namespace lcdsim::program {

// Both throw InputError if an output would take the place of an input, or of another output.
void check_outputs(const Arguments& given);
void check_outputs(const Arguments& given, const steps::NamedFiles& files);

/// So that none is left if this run is killed.
void remove_old_reports(const Arguments& given);
/// For a command that has failed, and may not even have been understood: removes the reports that
/// its `words` name, and puts `result` in the one for JUnit.
void report_failure(const Names& words, const report::Result& result);

}  // namespace lcdsim::program
