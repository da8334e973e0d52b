#pragma once

#include "../mcu.hpp"
#include "pico.h"

namespace lcdsim::ports {

constexpr std::size_t pico_pins = 30;
constexpr std::uint32_t system_hertz = 125'000'000;

struct PinFunctions {
  std::array<gpio_function_t, pico_pins> of{};
};

}  // namespace lcdsim::ports
