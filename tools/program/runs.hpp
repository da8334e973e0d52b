#pragma once

#include <lcdsim/frontends/run/suite/suite.hpp>

#include "arguments.hpp"

/// Runs tasks, and tells the user how they went.
namespace lcdsim::program {

/// Standard output, unless that carries a file.
std::FILE* stream_for_people(const Arguments& given);
/// A failure shows in that stream's ferror().
void print(const Arguments& given, const std::string& text);

// These throw InputError.
ExitStatus run_one(const Arguments& given, const suite::Task& task);
ExitStatus run_suite(const Arguments& given, std::vector<suite::Task> tasks);

}  // namespace lcdsim::program
