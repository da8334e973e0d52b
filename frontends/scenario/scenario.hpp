#pragma once

#include <lcdsim/frontends/bench/session.hpp>

namespace lcdsim::scenario {

/// Names and values for Setup::set().
using Settings = std::vector<std::pair<std::string, std::string>>;

struct Options {
  Settings settings;        ///< which override the file's
  bool update = false;      ///< write golden images instead of comparing with them
  std::string diff_folder;  ///< for the images of a mismatch; beside the golden image if empty
};

/// A display, and what to do to it.
struct Scenario {
  std::string name;
  Setup setup;
  Script script;
};

/// These check all that can be checked before a run, and throw InputError.
Scenario load(const std::string& path, const Options& options = {});
Scenario parse(const std::string& name, const std::string& text, const Options& options = {});

/// One step as it is typed at the viewer's console: "command 0x0f", or as in a file.
Script parse_console_line(const std::string& line, const Setup& setup, bool has_firmware);

}  // namespace lcdsim::scenario
