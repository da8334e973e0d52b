#pragma once

#include <lcdsim/frontends/bench/session.hpp>

#include "harness.hpp"
#include "program.hpp"

namespace lcdsim::firmware {

/// A processor and its peripherals, wired to the session's display.
class Mcu {
 public:
  virtual ~Mcu() = default;

  /// Moves the session's time on to `end`, unless it crashes before.
  virtual void run_until(Time end) = 0;
  /// Whether it has ended for good: asleep or looping with interrupts off.
  virtual bool halted() const = 0;
  /// Why it has crashed, if it has.
  virtual const std::string& crash() const = 0;
  /// The code that moved the pins at a time in the recent past, or that is running now.
  virtual Origin origin_at(Time at) = 0;
};

/// A line of microcontrollers.
struct Platform {
  std::string_view name;
  int elf_machine;
  Span<Board> boards;
  /// `board` may be null. The program and the session outlive the result. Throws InputError.
  std::unique_ptr<Mcu> (*make)(const Request&, const Board* board, Program&, Session&);
};

}  // namespace lcdsim::firmware
