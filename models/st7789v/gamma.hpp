#pragma once

#include "registers.hpp"

namespace lcdsim::st7789v {

constexpr int grey_levels = 64;

/// The voltage of each level as a share of the full swing, which falls from level 0 to 63.
using GammaCurve = std::array<double, grey_levels>;

/// Of PVGAMCTRL or NVGAMCTRL, by the formulas of the datasheet's section 8.19.
GammaCurve gamma_curve(const Registers& registers, Op table);

/// As in Picture. The glass is taken to be right for the tables' reset values.
std::vector<float> greys(const Registers& registers, bool is_v2, bool is_normally_white);

}  // namespace lcdsim::st7789v
