#include "setting_checks.hpp"

#include <algorithm>

#include "pixels.hpp"
#include "rules.hpp"

namespace lcdsim::st7789v {
namespace {

/// Longer than a start-up waits between two of those commands.
constexpr Time time_to_set_voltages = 150_ms;

int vrh_millivolts(const Registers& registers) { return 3550 + 50 * registers[VRH]; }

/// Page 38 gives the range of the gamma references.
std::string unusual_reference(const Registers& registers) {
  const int vcom = registers.common_millivolts(), vdv = 25 * (registers.byte(VDVS) - 32);
  const int vap = vcom + vrh_millivolts(registers),
            van = vcom - 2 * vdv - vrh_millivolts(registers);
  if (vap >= 4450 && vap <= 6400 && van >= -4600 && van <= -2650) return {};
  return fmt::format(
      "VRHS and VCOM make VAP {} mV and VAN {} mV; the datasheet has 4450 to 6400 and -4600 to "
      "-2650",
      vap, van);
}

std::string voltage_problem(const Registers& registers) {
  const int vcom = registers.common_millivolts();
  if (vcom < 100 || vcom > 1675)
    return fmt::format("VCOMS, VCMOFSET and VDVS add up to {} mV; it must be 100 to 1675", vcom);
  const int vap = vrh_millivolts(registers) + vcom, avdd = 6400 + 200 * registers[AVDD];
  if (vap <= avdd) return {};
  return fmt::format("VRHS and VCOM make VAP {} mV, above its supply AVDD of {} mV", vap, avdd);
}

}  // namespace

VoltageChecks::VoltageChecks()
    : fault_(rules::parameter), unusual_(rules::parameter.as(Severity::Note)) {}

void VoltageChecks::follow(const Registers& registers, Time now, Checker& checker) {
  unusual_.set(unusual_reference(registers), now, time_to_set_voltages, checker);
  fault_.set(voltage_problem(registers), now, time_to_set_voltages, checker);
}

void VoltageChecks::conclude(Time now, Checker& checker) const {
  for (const LastingFault* each : {&unusual_, &fault_}) each->check(now, 0_ps, checker);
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
  constexpr Named<Bits> inversions[] = {{"NLA", NLA}, {"NLB", NLB}, {"NLC", NLC}};
  for (const auto& [name, field] : inversions) {
    if (op != field.op || registers[field] == 0 || registers[field] == 7) continue;
    checker.report(rules::parameter, at,
                   "{} has {} = {}; only 0 and 7, dot and column inversion, are defined",
                   command.name, name, registers[field]);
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
    checker.report(rules::undefined_read.worded("RAM read without 18-bit pixels",
                                                "send COLMOD (3Ah) with 66h before reading"),
                   at, "{} came with COLMOD {:02X}h; the model gives 18 bits a pixel", command.name,
                   registers.byte(COLMOD));
  }
}

}  // namespace lcdsim::st7789v
