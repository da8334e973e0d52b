#pragma once

#include <lcdsim/models/device.hpp>

namespace lcdsim {

/// An expectation that did not hold.
struct Failure {
  SourceLine place;
  Time at;
  std::string what, wanted, got;
};

/// Everything that a finished run has to say.
struct Outcome {
  std::string name;
  std::unique_ptr<Device> device;
  Verdict verdict;
  std::vector<Failure> failures;
  Names expected;        ///< rules that the scenario expects to be broken
  Names input_warnings;  ///< such as a capture that is cut off
  Names input_notes;     ///< such as an inferred sample rate
  std::string serial;    ///< what firmware sent on its UART
  bool interrupted = false;

  bool expects(const Finding& finding) const;
  bool passed() const;
};

}  // namespace lcdsim
