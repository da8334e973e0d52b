#pragma once

#include <map>

#include <lcdsim/models/core/device.hpp>

namespace lcdsim {

/// An expectation that did not hold.
struct Failure {
  SourceLine place;
  Time at;
  std::string what, wanted, got;
};

/// What a step has read from the display.
struct Reading {
  SourceLine place;
  Time at;
  std::vector<std::uint32_t> values;
};

/// Everything that a finished run has to say.
struct Outcome {
  std::string name;
  std::unique_ptr<Device> device;
  Verdict verdict;
  std::vector<Failure> failures;
  std::vector<Reading> readings;
  std::map<Pin, std::string> wiring;  ///< each pin's channel or MCU pin, or 0 or 1 for a tie
  Names expected;                     ///< rules that the scenario expects to be broken
  Names input_warnings;               ///< such as a capture that is cut off
  Names input_notes;                  ///< such as an inferred sample rate
  std::string serial;                 ///< what firmware sent on its UART
  bool interrupted = false;

  void note_ties(const Levels& ties);
  bool expects(const Finding& finding) const;
  bool passed() const;
};

}  // namespace lcdsim
