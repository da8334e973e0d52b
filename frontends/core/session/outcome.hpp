#pragma once

#include <map>

#include <lcdsim/models/board/harness/pin_map.hpp>
#include <lcdsim/models/core/device.hpp>

namespace lcdsim {

/// Two pictures that should have been alike.
struct Mismatch {
  Image wanted, got, difference;
};

/// An expectation that did not hold.
struct Failure {
  SourceLine place;
  Time at;
  std::string what, wanted, got;
  std::optional<Mismatch> pictures = {};
};

/// What a step has read from the display.
struct Reading {
  SourceLine place;
  Time at;
  std::vector<std::uint32_t> values;
};

/// Everything that a finished run has to say.
struct Outcome {
  std::string name, description;
  std::string file;  ///< that was run, if it is one
  std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();
  /// The display itself, while the run lasts; see keep_device().
  const Device* device = nullptr;
  std::unique_ptr<Device> snapshot;
  Verdict verdict;
  std::vector<Failure> failures;
  std::vector<Reading> readings;
  std::map<Pin, std::string> wiring;  ///< each pin's channel or MCU pin, or 0 or 1 for a tie
  Names expected;                     ///< rules that the scenario expects to be broken
  Names input_warnings;               ///< such as a capture that is cut off
  Names input_notes;                  ///< such as an inferred sample rate
  std::string serial;                 ///< what firmware sent on its UART
  Names updated;                      ///< the golden images that were written
  bool interrupted = false;
  bool timed_out = false;  ///< which is why it was interrupted

  /// Copies the display, for an outcome that outlives it.
  void keep_device() { device = (snapshot = device->clone()).get(); }
  void note_ties(const Levels& ties);
  void note_wiring(const harness::PinMap& map, const board::Naming& naming);
  /// Those that have a channel or a pin of the MCU, and are not tied.
  PinSet wired_pins() const;
  bool expects(const Finding& finding) const;
  /// The findings that are not expected. One that is part of a finding as grave does not count.
  std::size_t count(Severity severity) const;
  bool passed() const;
};

}  // namespace lcdsim
