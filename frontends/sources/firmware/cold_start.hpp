#pragma once

#include "harness.hpp"
#include "mcu.hpp"

namespace lcdsim::firmware {

/// Runs the firmware up to `until` with a display that got its power together with the chip.
/// Returns the display's findings.
std::vector<Finding> try_cold_start(const Platform& platform, const Target& target,
                                    Program& program, const Request& request,
                                    const Harness& harness, Setup setup, Time until);

}  // namespace lcdsim::firmware
