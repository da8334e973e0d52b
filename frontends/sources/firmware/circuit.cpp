#include "circuit.hpp"

namespace lcdsim::firmware {

Circuit::Circuit(const Firmware& firmware, const PinMap& map, const Setup& setup, board::Load& load,
                 Checker& checker, std::string& serial_out)
    : board(load, map.pinout,
            firmware.dev_board != nullptr ? firmware.dev_board->supply : setup.vdd, checker,
            serial_out),
      mcu(firmware.platform.make(firmware.target, firmware.program, board)),
      controls(board, *mcu, {setup.glass().width, setup.glass().height}) {
  controls.apply(firmware.request);
}

DisplayCircuit::DisplayCircuit(const Firmware& firmware, const PinMap& map, Session& session)
    : lines(firmware),
      load(session.host(), map),
      circuit(firmware, map, session.host().setup(), load, session.mcu_checker(),
              session.outcome.serial) {
  load.on_edge = [this](Time at) { circuit.mcu->note_edge(at); };
}

}  // namespace lcdsim::firmware
