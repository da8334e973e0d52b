#pragma once

#include <lcdsim/buses/checks/checker.hpp>
#include <lcdsim/models/board/controls.hpp>

namespace lcdsim {

using board::Assignment, board::Controls, board::Point, board::Stimulus;

/// The program that drives the display in a run. Steps and captures need none, as they only move
/// the host.
class Source {
 public:
  virtual ~Source() = default;

  /// The code that moved the pins at a time in the recent past, or that is running now.
  virtual Origin origin_at(Time at) = 0;
  /// How much longer the real program may take between two edges, where its speed is an estimate.
  /// A breach that this would cure is only a warning.
  virtual Time timing_tolerance(Time /*from*/, Time /*to*/) { return {}; }
  /// Runs towards `end`, and returns how far it has come. It returns early rather than keep the
  /// session from the user for long.
  virtual Time run_until(Time end) { return end; }
  /// The board's buttons and voltages; null if the source has none.
  virtual Controls* controls() { return nullptr; }
  /// Adds the findings on the processor that only show at the end. It may be asked many times.
  virtual void add_closing_findings(Checker& /*checker*/) {}
  /// Adds the notes that depend on the session's verdict.
  virtual void advise() {}
};

}  // namespace lcdsim
