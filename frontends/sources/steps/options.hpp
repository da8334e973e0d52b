#pragma once

#include <map>
#include <string>
#include <vector>

namespace lcdsim::steps {

/// Names and values for Setup::set().
using Settings = std::vector<std::pair<std::string, std::string>>;

/// For a canonical path that a run must not write, the name of the other run that uses it.
using FileOwners = std::map<std::string, std::string>;

struct Options {
  Settings settings;        ///< which override the file's
  bool update = false;      ///< write golden images instead of comparing with them
  std::string diff_folder;  ///< for the images of a mismatch; beside the golden image if empty
  bool allows_exec = false;
  FileOwners files_of_others = {};
  bool is_repeated = false;  ///< so that an input cannot be a pipe
};

}  // namespace lcdsim::steps
