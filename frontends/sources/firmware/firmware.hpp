#pragma once

#include <lcdsim/frontends/core/session/session.hpp>
#include <lcdsim/models/mcu/core/cpu_speed.hpp>

/// Runs a microcontroller's program against a display.
namespace lcdsim::firmware {

/// An AVR's start-up delay with factory fuses.
constexpr Time default_powered_for = 65_ms;

struct Request : board::Inputs {
  std::string path;
  std::string mcu;  ///< if empty, the board's or the one that the ELF names
  std::string board;
  std::optional<Frequency> clock;
  mcu::CpuSpeed speed = mcu::CpuSpeed::Typical;
  std::optional<Time> duration;
  std::vector<Assignment> pins;
  /// How much of the run may be watched to work out the pins that are not given; zero for none.
  Time probe_for{};
};
OptionTable<Request> options();

/// What --corners can vary of a chip.
struct Corners {
  bool has_speed_range = false;
  Time start_up = default_powered_for;  ///< from its supply to its first instruction
};
Corners corners_of(const Request& request);

/// Loads firmware, wires it to the session's display, and makes it the session's source. Returns
/// the pins that were worked out. Throws InputError.
std::vector<Assignment> attach(const Request& request, Session& session);

}  // namespace lcdsim::firmware
