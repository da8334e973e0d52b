#pragma once

#include <lcdsim/models/board/board_controls.hpp>

#include "cpu_speed.hpp"
#include "program.hpp"

/// Microcontrollers. They know lines and time, and nothing of displays, sessions or reports.
namespace lcdsim::mcu {

using board::Board, board::Line, board::LineSet, board::lines_in, board::PortDrive,
    board::ResetCause;

/// A chip, as it is used.
struct Target {
  std::string mcu;
  Frequency clock;
  CpuSpeed speed = CpuSpeed::Typical;
  bool is_dev_board = false;  ///< and so has a boot loader, and fuses that are set for a crystal
};

/// A processor and its peripherals, on a board.
class Mcu : public board::Processor {
 public:
  /// A register that the program keeps reading, to no end.
  struct Spin {
    std::string what;
    Backtrace where;
  };

  /// Moves the board's time on to `end`, unless it crashes before.
  virtual void run_until(Time end) = 0;
  /// Whether only an input could make it do anything more.
  virtual bool halted() const = 0;
  /// Why it has crashed; empty if it has not.
  virtual const std::string& crash() const = 0;
  /// The lines on which its hardware has been speaking a protocol, if those are beyond doubt.
  virtual std::map<Pin, Line> bus_lines(Protocol /*protocol*/) const { return {}; }

  /// Keeps what is moving the display's pins now, for backtrace_at().
  virtual void note_edge(Time at) = 0;
  /// The code that moved the pins at a time in the recent past, or that is running now.
  virtual Backtrace backtrace_at(Time at) = 0;
  /// How much longer a real chip may take between two edges in the recent past.
  virtual Time timing_tolerance(Time /*from*/, Time /*to*/) { return {}; }
  virtual std::optional<Spin> spin() { return {}; }
};

}  // namespace lcdsim::mcu
