#pragma once

#include <lcdsim/frontends/suite/suite.hpp>

#include "arguments.hpp"

/// Runs tasks, and tells the user how they went.
namespace lcdsim::program {

/// Prints for people, unless standard output carries a file.
void print(const Arguments& given, const std::string& text);

// These throw InputError.
ExitStatus run_one(const Arguments& given, const suite::Task& task);
ExitStatus run_suite(const Arguments& given, const std::vector<suite::Task>& tasks);

}  // namespace lcdsim::program
