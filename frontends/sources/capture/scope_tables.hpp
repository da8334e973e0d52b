#pragma once

#include <lcdsim/buses/core/names.hpp>

#include "csv_lines.hpp"

/// What is particular to an oscilloscope's table.
namespace lcdsim::capture {

/// The volts in a unit such as "V", "(mV)" or "Volt".
std::optional<double> volts_in(std::string_view unit);

/// Takes the unit off a heading such as "CH1 (mV)", "C1 in V" or "CH1V", and returns its volts.
std::optional<double> take_volts_off(std::string& heading);

/// From a line such as "Sample Interval,3.2e-06,3.2e-06", above the table.
std::optional<Frequency> rate_in_setting(std::string_view line);

/// What oscilloscopes write for a sample that is off their screen.
bool is_over_range(std::string_view cell);

/// Rigol's tables have no times, but columns that state the first and the step. This takes those
/// columns off, and returns the sample rate.
std::optional<Frequency> take_rate_off(Names& headings, const Cells& units);

}  // namespace lcdsim::capture
