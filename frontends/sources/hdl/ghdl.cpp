// What lcdsim.vhd needs beside hdl.hpp: arrays of std_logic, and a call at the end of the run.

#include <array>

#include "hdl.hpp"
#include "vpi.hpp"

using namespace lcdsim::hdl;

namespace {

/// GHDL stores a value as its position in the type, and an array from its left end.
enum class StdLogic : std::uint8_t { U, X, Zero, One, Z, W, L, H, DontCare };

std::int64_t ticks_in_a_ps = 1;

std::int32_t finish(s_cb_data* /*data*/) {
  // A simulation that has run out of events stands at time'high.
  const auto end = static_cast<std::int64_t>(ticks());
  lcdsim_hdl_finish_all(end == INT64_MAX ? 0 : end / ticks_in_a_ps);
  return 0;
}

}  // namespace

extern "C" {

/// VHDL has no final block. GHDL serves VPI callbacks even if it has loaded no module.
void lcdsim_ghdl_finish_at_the_end(std::int64_t one_ps) {
  ticks_in_a_ps = one_ps;
  s_cb_data at_the_end{cbEndOfSimulation, finish, nullptr, nullptr, nullptr, 0, nullptr};
  if (vpi_register_cb != nullptr) vpi_register_cb(&at_the_end);
}

/// As lcdsim_hdl_step(), in VHDL's type time.
std::int64_t lcdsim_ghdl_step(int id, std::int64_t now, const StdLogic* lines) {
  Wires wires;
  for (int index = 0; index < line_count; ++index) {
    const Lines line = line_at(line_count - 1 - index);
    const auto is = [level = lines[index]](auto... any) { return ((level == any) || ...); };
    const bool is_unknown = is(StdLogic::U, StdLogic::X, StdLogic::DontCare);
    if (is_unknown || is(StdLogic::Zero, StdLogic::L)) wires.low |= line;
    if (is_unknown || is(StdLogic::One)) wires.high |= line;
    if (is(StdLogic::H)) wires.pulled_up |= line;
    if (is(StdLogic::DontCare) && index < line_count - output_count) wires.open |= line;
  }
  const std::int64_t due =
      lcdsim_hdl_step(id, now / ticks_in_a_ps, wires.low, wires.high, wires.pulled_up, wires.open);
  return due < INT64_MAX / ticks_in_a_ps ? due * ticks_in_a_ps : INT64_MAX;
}

const StdLogic* lcdsim_ghdl_output(int id) {
  static std::array<StdLogic, output_count> lines;
  const Lines low = lcdsim_hdl_low(id), high = lcdsim_hdl_high(id),
              pulled_up = lcdsim_hdl_pulled_up(id);
  for (int index = 0; index < output_count; ++index) {
    const Lines line = line_at(output_count - 1 - index);
    lines[index] = (low & line) != 0         ? StdLogic::Zero
                   : (high & line) != 0      ? StdLogic::One
                   : (pulled_up & line) != 0 ? StdLogic::H
                                             : StdLogic::Z;
  }
  return lines.data();
}
}
