#pragma once

#include <map>

#include <lcdsim/models/core/option_table.hpp>

namespace lcdsim::steps {

/// For a canonical path that a run must not write, the name of the other run that uses it.
using FileOwners = std::map<std::string, std::string>;

struct Options {
  OptionValues overrides;   ///< of the options in the file
  bool update = false;      ///< write golden images instead of comparing with them
  std::string diff_folder;  ///< for the images of a mismatch; beside the golden image if empty
  bool allows_exec = false;
  FileOwners files_of_others = {};
  bool is_repeated = false;  ///< so that an input cannot be a pipe
};

}  // namespace lcdsim::steps
