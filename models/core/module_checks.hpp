#pragma once

#include "device.hpp"

namespace lcdsim {

/// Judges a run against what the module is made for: its supply, temperature, buses and pins.
void judge_module(const Device& device, Checker& checker);

}  // namespace lcdsim
