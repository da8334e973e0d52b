#pragma once

#include <lcdsim/buses/checks/limits.hpp>
#include <lcdsim/buses/core/driver.hpp>
#include <lcdsim/models/core/bus.hpp>

namespace lcdsim::capi {

/// A parallel bus as a microcontroller's external memory interface drives it.
class MemoryController {
 public:
  struct Phases {
    Time setup, write, read, hold, idle;
  };
  /// The fastest that keep the limits of writes.
  static Phases legal_writes(const Limits& limits);

  MemoryController(const Port& port, const Phases& phases);

  /// Those that a cycle moves.
  PinSet pins() const { return data_ | address_ | controls_; }
  void write(Driver& driver, unsigned address, std::uint32_t value) const;
  /// The same edges as a write() for each.
  void write_many(Driver& driver, unsigned address, Span<std::uint32_t> values) const;
  Time write_cycle() const { return phases_.setup + phases_.write + phases_.hold + phases_.idle; }
  std::uint32_t read(Driver& driver, unsigned address) const;

 private:
  /// Returns the pins that were high as the strobe ended.
  PinSet cycle(Driver& driver, unsigned address, std::optional<PinSet> written) const;

  Phases phases_;
  Port port_;
  PinSet data_, address_, controls_;
  std::vector<Pin> data_lines_;
};

}  // namespace lcdsim::capi
