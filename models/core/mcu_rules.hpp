#pragma once

#include <lcdsim/buses/checks/mcu_rules.hpp>

#include "part.hpp"

namespace lcdsim::mcu_rules {

/// The microcontroller that runs the driver, as a chip that has rules.
inline const Part& part() {
  static const Part instance = [] {
    Part mcu;
    mcu.name = "mcu";
    mcu.title = "microcontroller";
    mcu.rules = rules_of(mcu.name, {&not_modelled, &differs, &write_collision, &stale_flag,
                                    &pin_taken, &ss_input, &clock_off, &pin_function, &clock_range,
                                    &dma_error, &open_input, &spinning, &dma_race, &cold_start});
    return mcu;
  }();
  return instance;
}

}  // namespace lcdsim::mcu_rules
