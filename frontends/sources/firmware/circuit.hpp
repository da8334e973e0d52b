#pragma once

#include <lcdsim/models/board/harness/display_load.hpp>

#include "platform.hpp"

namespace lcdsim::firmware {

using harness::PinMap;

/// The firmware's chip on its board, with the inputs that the request gives.
struct Circuit {
  Circuit(const Firmware& firmware, const PinMap& map, const Setup& setup, board::Load& load,
          Checker& checker, std::string& serial_out);

  board::Board board;
  std::unique_ptr<mcu::Mcu> mcu;
  board::BoardControls controls;
};

/// A circuit that drives a session's display.
class DisplayCircuit : public Source {
 public:
  DisplayCircuit(const Firmware& firmware, const PinMap& map, Session& session);

  Origin origin_at(Time at) override { return origin_of(circuit.mcu->backtrace_at(at)); }
  /// Names the source lines of addresses, from the program's DWARF.
  Origin origin_of(const mcu::Backtrace& calls);

  harness::DisplayLoad load;
  Circuit circuit;

 private:
  /// The line at `pc`, then the lines that it is inlined into.
  const Origin& lines_of(mcu::Address pc);

  const Firmware& firmware_;
  std::map<mcu::Address, Origin> known_;
};

}  // namespace lcdsim::firmware
