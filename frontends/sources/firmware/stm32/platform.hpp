#pragma once

#include <lcdsim/frontends/sources/firmware/mcu.hpp>

namespace lcdsim::firmware::stm32 {

const Platform& platform();

}  // namespace lcdsim::firmware::stm32
