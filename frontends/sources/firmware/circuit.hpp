#pragma once

#include <lcdsim/models/board/harness/display_load.hpp>

#include "locator.hpp"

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

  Origin origin_at(Time at) override { return locator.origin_at(*circuit.mcu, at); }

  harness::DisplayLoad load;
  Circuit circuit;
  Locator locator;
};

}  // namespace lcdsim::firmware
