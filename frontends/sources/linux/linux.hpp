#pragma once

#include <lcdsim/frontends/core/session/session.hpp>

/// Runs a Linux program against a display, with a preloaded library in the kernel's place.
namespace lcdsim::linux {

/// Linux has long been up.
constexpr Time default_powered_for = 1_s;
/// More than the buffer of any spidev.
constexpr std::size_t longest_write = std::size_t{16} << 20;

struct Request : board::Inputs {
  Names command;
  std::vector<Assignment> pins;
  std::optional<Time> duration, call_cost;
  Frequency i2c_clock = 100_kHz;
  std::size_t spi_buffer = 4096;
  std::optional<std::time_t> date;        ///< at time 0; by default the real one
  std::string folder;                     ///< in which it runs; by default the present one
  std::optional<std::string> input = "";  ///< its standard input; without any, it has lcdsim's own
  bool writes_standard_output = false;
};
OptionTable<Request> options();

/// Lets the program run to its end, but not past a time, and ends all of its processes.
using Finish = std::function<void(std::optional<Time>)>;

/// Starts the program, and makes it the session's source. Throws InputError.
Finish attach(const Request& request, Session& session);

}  // namespace lcdsim::linux
