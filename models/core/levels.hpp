#pragma once

#include "device.hpp"

namespace lcdsim {

/// How a level at an input breaks its limits.
struct LevelBreach {
  Severity severity;  ///< a warning if it keeps the module's limits, and breaks only the chip's
  Voltage excess;
  bool is_rating;       ///< an absolute maximum
  std::string problem;  ///< "below VIH, 3.5 V"
  const DcLimits* limits;

  /// "3.3 V, below VIH, 3.5 V (Midas 16x2 module sheet, section 13)"
  std::string in_full(Voltage voltage) const;
};
/// For the chip that the host's wires reach. `level` is what `voltage` is meant as.
std::optional<LevelBreach> level_breach(const Setup& setup, Level level, Voltage voltage);

/// What a source knows of the processor's supply.
struct HostSupply {
  Voltage voltage;
  bool pulls_up_i2c = false;  ///< the board has resistors of its own on SDA and SCL
};

/// Judges the level that the option io states, if it does.
void judge_stated_level(const Device& device, Checker& checker);
/// Otherwise this judges the host's supply, where that reaches the display's `wired` pins.
void judge_host_supply(const Device& device, HostSupply host, PinSet wired, Checker& checker);

}  // namespace lcdsim
