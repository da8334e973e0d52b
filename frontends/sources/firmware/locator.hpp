#pragma once

#include "platform.hpp"

namespace lcdsim::firmware {

/// Says where a running program is, from its symbols and its DWARF.
class Locator {
 public:
  explicit Locator(const Firmware& firmware) : firmware_(firmware) {}

  Origin origin_at(mcu::Mcu& mcu, Time at) { return origin_of(mcu.backtrace_at(at)); }
  /// Reports a register that the program keeps reading, if there is one.
  void report_spin(mcu::Mcu& mcu, Time now, Checker& checker);
  /// Why and where it has crashed.
  std::string describe_crash(mcu::Mcu& mcu);

 private:
  Origin origin_of(const mcu::Backtrace& calls);
  /// The line at `pc`, then the lines that it is inlined into.
  const Origin& lines_of(mcu::Address pc);

  const Firmware& firmware_;
  std::map<mcu::Address, Origin> known_;
};

}  // namespace lcdsim::firmware
