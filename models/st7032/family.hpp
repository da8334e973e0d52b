#pragma once

#include <lcdsim/models/core/family.hpp>

namespace lcdsim::st7032 {

const Family& family();
Examples examples();

constexpr std::uint8_t i2c_address = 0x3E;
constexpr OscillatorRange oscillator_range{380_kHz, 540_kHz, 700_kHz};

}  // namespace lcdsim::st7032
