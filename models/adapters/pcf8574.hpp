#pragma once

#include <lcdsim/models/core/part.hpp>

namespace lcdsim::pcf8574 {

/// The PCF8574 and PCF8574A: eight quasi-bidirectional pins on I2C.
/// Not modelled: the interrupt output.
const Adapter& adapter();

constexpr std::string_view chip = "pcf8574";
extern const LimitTable i2c_limits;

}  // namespace lcdsim::pcf8574
