#pragma once

#include <lcdsim/buses/checks/limits.hpp>
#include <lcdsim/buses/core/word.hpp>

namespace lcdsim {

/// What a host has to know to keep a display's limits.
class HostTiming {
 public:
  /// The limits of the bus that the host drives.
  virtual Limits bus_limits() const = 0;
  /// Every timing table that is in force.
  virtual std::vector<Limits> limits() const { return {bus_limits()}; }
  /// When the slowest part will take `byte`, not counting the wait after power-on.
  virtual Time ready_for(Register /*target*/, std::uint8_t /*byte*/) const { return never; }
  /// When the running operation ends.
  virtual Time busy_until() const { return never; }

 protected:
  ~HostTiming() = default;
};

}  // namespace lcdsim
