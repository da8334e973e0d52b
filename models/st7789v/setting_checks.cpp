#include "setting_checks.hpp"

#include <algorithm>

#include "pixels.hpp"
#include "rules.hpp"

namespace lcdsim::st7789v {
namespace {

/// Longer than a start-up waits between two of those commands.
constexpr Time time_to_set_voltages = 150_ms;

std::string voltage_problem(const Registers& registers) {
  const int vcom = registers.common_millivolts();
  if (vcom < 100 || vcom > 1675)
    return fmt::format("VCOMS, VCMOFSET and VDVS add up to {} mV; it must be 100 to 1675", vcom);
  const int vap = 3550 + 50 * registers[VRH] + vcom, avdd = 6400 + 200 * registers[AVDD];
  if (vap <= avdd) return {};
  return fmt::format("VRHS and VCOM make VAP {} mV, above its supply AVDD of {} mV", vap, avdd);
}

}  // namespace

VoltageChecks::VoltageChecks() : fault_(rules::parameter) {}

void VoltageChecks::follow(const Registers& registers, Time now, Checker& checker) {
  fault_.set(voltage_problem(registers), now, time_to_set_voltages, checker);
}

void check_parameters(const Command& command, const Registers& registers, const DisplayPath& path,
                      Time at, Checker& checker) {
  const int op = command.opcode;
  if (op == PTLAR && std::max(registers[PSL], registers[PEL]) >= ram_rows)
    checker.report(rules::parameter, at, "PTLAR names a row past {}", ram_rows - 1);
  if (op == GATECTRL && path.first_gate + path.gates > ram_rows) {
    checker.report(rules::parameter, at, "GATECTRL has {} gates from gate {}; the chip has {}",
                   path.gates, path.first_gate, ram_rows);
  }
  if (op == FRCTRL2 && registers[NLA] != 0 && registers[NLA] != 7) {
    checker.report(
        rules::parameter, at,
        "FRCTRL2 has NLA = {}; 0 is dot inversion, 7 column inversion, and the rest undefined",
        registers[NLA]);
  }
  if (op == STE && path.te_line >= path.total_lines()) {
    checker.report(rules::no_effect.worded(rules::no_effect.title, "choose a line of the frame"),
                   at, "STE names line {}, and a frame has 0 to {}; TE will not rise", path.te_line,
                   path.total_lines() - 1);
  }
  // Most drivers leave the field at 0, or give it the other field's value.
  const int format = registers[RGB_FORMAT];
  if (op == COLMOD && format != 0 && format != 5 && format != 6) {
    checker.report(rules::parameter.as(Severity::Note).with(Effect::None), at,
                   "COLMOD has {} in its RGB field, where only 5 and 6 are defined", format);
  }
}

void check_length(const Command& command, std::size_t count, Time at, Checker& checker) {
  // Drivers leave out the last parameters of other commands on purpose.
  constexpr Op whole[] = {CASET, RASET, COLMOD, MADCTL, PTLAR, VSCRDEF, VSCSAD, STE};
  if (count >= command.length() ||
      std::count(std::begin(whole), std::end(whole), command.opcode) == 0)
    return;
  checker.report(rules::missing_data, at, "{} got {} of its {} before the next command",
                 command.name, count, counted(command.length(), "parameter"));
}

void check_read(const Command& command, const Registers& registers, Time at, Checker& checker) {
  const int op = command.opcode;
  if (op == GSCAN && !registers.modes.awake)
    checker.report(rules::undefined_read, at, "GSCAN was sent while the chip was asleep");
  if ((op == RAMRD || op == RDMEMC) && depth_of(registers[CONTROL_FORMAT]) != 18) {
    checker.report(
        rules::undefined_read.as(Severity::Note)
            .worded("RAM read without 18-bit pixels", "send COLMOD (3Ah) with 66h before reading"),
        at, "{} came with COLMOD {:02X}h; the model gives 18 bits a pixel", command.name,
        registers.byte(COLMOD));
  }
}

}  // namespace lcdsim::st7789v
