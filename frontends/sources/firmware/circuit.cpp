#include "circuit.hpp"

#include <lcdsim/frontends/core/source_lines/dwarf_lines.hpp>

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
      firmware_(firmware) {
  load.on_edge = [this](Time at) { circuit.mcu->note_edge(at); };
}

Origin DisplayCircuit::origin_of(const mcu::Backtrace& calls) {
  Origin origin;
  for (auto pc = calls.begin(); pc != calls.end() && origin.size() < mcu::max_frames; ++pc) {
    const Origin& lines = lines_of(*pc);
    origin.insert(origin.end(), lines.begin(), lines.end());
  }
  firmware_.platform.mark_libraries(origin);
  return origin;
}

const Origin& DisplayCircuit::lines_of(mcu::Address pc) {
  Origin& origin = known_[pc];
  const auto& dwarf = firmware_.program.dwarf;
  const mcu::Function* function = firmware_.program.function_at(pc);
  if (origin.empty() && dwarf && function != nullptr)
    origin = lines_at(*dwarf, function->start, function->name, pc);
  if (origin.empty() && dwarf && function == nullptr) origin = assembler_line_at(*dwarf, pc);
  if (origin.empty())
    origin = {{{}, 0, function != nullptr ? function->name : fmt::format("address {:#06x}", pc)}};
  return origin;
}

}  // namespace lcdsim::firmware
