#pragma once

#include "device.hpp"

namespace lcdsim {

enum class Slope : std::uint8_t { Rise, Fall };

/// The I2C specification measures edges between these shares of the supply.
constexpr double i2c_low = 0.3, i2c_high = 0.7;

/// The slowest of a pin's edges in one direction.
struct SlowestEdge {
  Pin pin{};
  Slope slope{};
  Time at{}, length{};
  std::uint64_t count = 0;  ///< of all those edges
};

/// Checks it, if the display's tables limit it. `cause` is added to the message.
void judge_edge(const Device& device, const SlowestEdge& edge, Checker& checker,
                std::string_view cause = {});

/// Judges what the options pullup and bus-capacitance state, if they do.
void judge_i2c_load(const Device& device, Checker& checker);

}  // namespace lcdsim
