#pragma once

#include "display_path.hpp"
#include "lasting_fault.hpp"

namespace lcdsim::st7789v {

/// Judges the voltages that several commands add up to.
class VoltageChecks {
 public:
  VoltageChecks();

  void follow(const Registers& registers, Time now, Checker& checker);
  void conclude(Time now, Checker& checker) const;

 private:
  LastingFault fault_, unusual_;
};

/// Judges a command's parameters together, once the last has come.
void check_parameters(const Command& command, const Registers& registers, const DisplayPath& path,
                      Time at, Checker& checker);
/// Judges a command that the next has ended after `count` parameters.
void check_length(const Command& command, std::size_t count, Time at, Checker& checker);
/// Judges a read command.
void check_read(const Command& command, const Registers& registers, Time at, Checker& checker);

}  // namespace lcdsim::st7789v
