#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <lcdsim/frontends/outputs/report/outputs.hpp>

namespace lcdsim::program {

enum ExitStatus : std::uint8_t {
  passed = 0,
  failed = 1,
  bad_input = 2,
  bug = 70,
  interrupted = 130
};

/// The command line, as it was typed.
struct Arguments {
  std::string command;
  Names files;
  std::string display;
  std::map<std::string, std::string> settings;  ///< --bus, --vdd and so on
  Names allowed, options, pins, plugins;
  bool strict = false;

  report::OutputPaths outputs;
  bool view = false, live = false, pause_on_error = false;
  bool margins = false, quiet = false, at_the_pins = false;

  std::string filter, shard, timeout, diff_folder;
  int jobs = 0;
  bool corners = false, update = false, allows_exec = false;

  std::string sample_rate, time_unit;
  bool after_init = false;
  std::string mcu, board, clock, cpu, duration, serial_in, touch;
  Names inputs, buttons, i2c_devices;
  Names program;
  std::map<std::string, std::string> program_settings;  ///< --call-cost and so on

  std::string topic;
  bool markdown = false;
};

/// Whether one of the outputs takes it, so that text for people cannot.
bool takes_standard_output(const Arguments& given);

/// Parses an option's value, and names the option if that fails.
template <class Parse>
auto option(std::string_view name, const std::string& text, Parse parse)
    -> std::optional<decltype(parse(text))> {
  try {
    if (text.empty()) return std::nullopt;
    return parse(text);
  } catch (const InputError& problem) {
    throw InputError("{}: {}", name, problem.what());
  }
}

/// Returns the exit status instead if that is all: after --help, or bad usage.
std::variant<Arguments, ExitStatus> parse_arguments(int argc, char** argv);

/// Throws InputError.
ExitStatus execute(const Arguments& given);

}  // namespace lcdsim::program
