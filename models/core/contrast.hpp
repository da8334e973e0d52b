#pragma once

#include "setup.hpp"

namespace lcdsim {

/// What is wrong with the glass at a drive voltage.
struct ContrastFault {
  Severity severity;  ///< a note where the module's sheet does not rule the voltage out
  std::string_view title;
  std::string text;  ///< what the glass needs, and how it would look
};
std::optional<ContrastFault> contrast_fault(const Setup& setup, Voltage drive);

/// Reports a drive voltage outside the absolute maximum ratings, and returns whether it is.
bool breaks_lcd_supply(const Setup& setup, Voltage drive, Time at, Checker& checker);

/// For a module with a contrast pin. `on_at` is when its display was first switched on, or never.
void judge_contrast_pin(const Setup& setup, Time on_at, Checker& checker);

}  // namespace lcdsim
