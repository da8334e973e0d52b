#include "circuit.hpp"

namespace lcdsim::firmware {

Circuit::Circuit(const Firmware& firmware, const PinMap& map, const Setup& setup, board::Load& load,
                 Checker& checker, std::string& serial_out)
    : board(load, map.pinout, firmware.supply().value_or(setup.vdd), checker, serial_out),
      mcu(firmware.platform.make(firmware.target, firmware.program, board)),
      controls(board, *mcu, {setup.glass().width, setup.glass().height}) {
  std::vector<Line> lines(map.pinout.panel.terminals.begin(), map.pinout.panel.terminals.end());
  for (const auto& [pin, line] : map.wires) lines.push_back(line);
  for (const Line line : lines) {
    if (line && !mcu->has(line))
      throw InputError("the {} has no pin {}", firmware.target.mcu, to_string(line));
  }
  controls.apply(firmware.request);
}

DisplayCircuit::DisplayCircuit(const Firmware& firmware, const PinMap& map, Session& session)
    : load(session.host(), map),
      circuit(firmware, map, session.host().setup(), load, session.mcu_checker(),
              session.outcome.serial),
      locator(firmware) {
  load.on_edge = [this](Time at) { circuit.mcu->note_edge(at); };
}

}  // namespace lcdsim::firmware
