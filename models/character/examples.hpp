#pragma once

#include <lcdsim/models/core/example.hpp>

namespace lcdsim::character {

/// For the rules that character controllers share, on any bus and on the parallel one.
Examples examples(const Limits& parallel);

/// For those of them that have SPI and I2C ports.
Examples serial_examples(const Limits& spi, const Limits& i2c, std::uint8_t i2c_address);

}  // namespace lcdsim::character
