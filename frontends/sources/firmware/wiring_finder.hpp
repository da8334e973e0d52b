#pragma once

#include "circuit.hpp"
#include "probe.hpp"

namespace lcdsim::firmware {

/// Runs firmware with a probe in the display's place, and works out the wiring from what it does.
class WiringFinder {
 public:
  /// The wires and ties that the user gave in `map` are taken as right if `trusts_given`.
  WiringFinder(const Firmware& firmware, const Setup& setup, const PinMap& map, bool trusts_given,
               Time longest);

  const wiring::Solution& solution() const { return solution_; }
  /// The likeliest wiring, without what was given.
  std::vector<std::pair<Pin, Line>> wires() const;
  std::string as_options() const {
    return wiring::as_options(solution_.fits.front(), probe_.trace(), known_);
  }
  std::string explanation() const { return explain(solution_, probe_.trace(), known_); }
  std::string resets() const { return explain_resets(solution_, probe_.trace()); }
  /// If nothing fits: what the firmware did instead, in lines that each start with a line feed.
  const std::string& hints() const { return hints_; }

 private:
  Probe probe_;
  wiring::Known known_;
  wiring::Solution solution_;
  std::string hints_;
};

}  // namespace lcdsim::firmware
