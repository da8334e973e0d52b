#pragma once

#include "platform.hpp"

namespace lcdsim::firmware {

/// Names the source lines of a program's addresses, from its DWARF.
class SourceLines {
 public:
  explicit SourceLines(const Firmware& firmware) : firmware_(firmware) {}

  Origin of(const mcu::Backtrace& calls);

 private:
  /// The line at `pc`, then the lines that it is inlined into.
  const Origin& at(mcu::Address pc);

  const Firmware& firmware_;
  std::map<mcu::Address, Origin> known_;
};

}  // namespace lcdsim::firmware
