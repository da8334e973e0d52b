#pragma once

#include <optional>
#include <string>

#include <lcdsim/frontends/outputs/report/outputs.hpp>

namespace lcdsim::program {

enum ExitStatus : std::uint8_t {
  passed = 0,
  failed = 1,
  bad_input = 2,
  bug = 70,
  interrupted = 130
};

/// The command line.
struct Arguments : report::Request {
  std::string command;
  Names operands;       ///< files, the words of a program, or a topic
  Names files;          ///< the operands, if they are files
  Names option_files;   ///< that options name as input
  OptionValues values;  ///< all options as typed; those of the display and the source are applied
                        ///< for each run

  std::string display, filter, shard, diff_folder;
  Names plugins;
  std::optional<Time> timeout;
  int jobs = 0;
  bool view = false, margins = false, quiet = false, corners = false;
  bool update = false, allows_exec = false, at_the_pins = false, markdown = false;
};

/// Whether one of the outputs takes it, so that text for people cannot.
bool takes_standard_output(const Arguments& given);

/// Returns an exit status if that is all: after --help, or without a command. `given` keeps what
/// was understood before an InputError.
std::optional<ExitStatus> parse_arguments(int argc, char** argv, Arguments& given);

/// Throws InputError.
ExitStatus execute(const Arguments& given);

}  // namespace lcdsim::program
