#pragma once

#include <chrono>

#include "run.hpp"

namespace lcdsim::suite {

/// What one run of a suite or of `--corners` puts over the user's own choices.
struct Corner {
  OptionValues overrides;
  steps::FileOwners files_of_others = {};
};

/// One run of a suite.
struct Task {
  std::string name, file;
  std::function<scenario::Scenario(const Corner&)> make;  ///< throws InputError
  Corner corner = {};
  std::size_t runs_before = 0;  ///< how many of the suite's first must have ended as it starts
};

struct Options {
  int jobs = 1;
  std::chrono::milliseconds timeout{};
  Interface interface = Interface::Socket;
  bool wants_html = false;
};

/// The scenarios in files and folders, in the order of their paths. Throws InputError.
Names find_scenarios(const Names& places);
/// Those whose path contains `filter` or matches it as a glob; of these, shard "I/N", from 1.
Names select(const Names& paths, const std::string& filter, const std::string& shard);
/// The task once for each supply column and oscillator corner of its display, and each CPU speed;
/// and once with a cold start, if the processor starts sooner than is assumed.
std::vector<Task> corners_of(const Task& task);
/// Keeps runs from writing over each other's snapshots, golden images and inputs. Returns the files
/// that the scenarios name, if any run may write.
steps::NamedFiles share_out_files(std::vector<Task>& tasks, bool updates);

/// Runs the tasks in worker processes. `report` gets the results in the tasks' order.
std::vector<report::Result> run_all(const std::vector<Task>& tasks, const Options& options,
                                    const std::function<void(const report::Result&)>& report);

}  // namespace lcdsim::suite
