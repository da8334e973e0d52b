#pragma once

#include <cmath>
#include <optional>

#include <lcdsim/buses/core/units.hpp>

namespace lcdsim {

/// A voltage as a datasheet gives it: 2.2 V, 0.7 VDD or VDD + 0.3 V.
struct Threshold {
  double times_vdd = 0;
  Voltage plus;

  constexpr Threshold(Voltage fixed) : plus(fixed) {}
  constexpr Threshold(double factor, Voltage offset) : times_vdd(factor), plus(offset) {}

  /// In whole millivolts, so that a level which is typed as the limit meets it.
  Voltage at(Voltage vdd) const {
    return {std::round(1000 * (times_vdd * vdd.volts + plus.volts)) / 1000};
  }
};
constexpr Threshold vdd_times(double factor) { return {factor, {}}; }
constexpr Threshold vdd_plus(double volts) { return {1, {volts}}; }

struct SupplyRange {
  Voltage min, max;

  bool has(Voltage supply) const {
    constexpr double rounding = 1e-9;
    return supply.volts >= min.volts - rounding && supply.volts <= max.volts + rounding;
  }
};

struct TemperatureRange {
  Temperature min, max;

  bool has(Temperature air) const {
    return air.celsius >= min.celsius && air.celsius <= max.celsius;
  }
};

/// One row of a datasheet's DC characteristics, with its absolute maximum ratings.
struct DcLimits {
  enum Of : std::uint8_t { Module, Chip };

  Of of;
  std::string_view variant;  ///< empty for every one
  Voltage from_supply;
  std::string_view heading;
  Threshold vih, vil;
  Threshold lowest_input, highest_input;
  std::optional<Threshold> voh;  ///< if it can be read, and its datasheet has one
  TemperatureRange temperature;
  std::string_view source;
  std::optional<SupplyRange> lcd_supply = {};  ///< across the glass
};

}  // namespace lcdsim
