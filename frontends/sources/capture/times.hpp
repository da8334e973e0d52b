#pragma once

#include <optional>

#include <lcdsim/buses/core/units.hpp>

/// The time column of a table.
namespace lcdsim::capture {

struct Stamp {
  std::int64_t seconds;
  long double rest;        ///< in picoseconds; apart, so that calendar times keep their precision
  long double last_digit;  ///< what it is worth, in picoseconds
  bool has_fraction;
  int significant_digits;

  long double picoseconds_after(const Stamp& origin) const {
    return static_cast<long double>(seconds - origin.seconds) * 1e12L + (rest - origin.rest);
  }
};

/// A number of `unit` picoseconds, with a decimal point or comma and perhaps an exponent or a unit
/// of its own; or an ISO 8601 date and time.
std::optional<Stamp> parse_stamp(std::string_view text, long double unit);

/// A plain number, in any of those notations.
std::optional<double> parse_decimal(std::string_view text);

/// The picoseconds in the unit that a heading such as "Time [ms]" names.
std::optional<long double> unit_in_heading(std::string_view heading);

}  // namespace lcdsim::capture
