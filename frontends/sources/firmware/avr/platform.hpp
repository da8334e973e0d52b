#pragma once

#include <lcdsim/frontends/sources/firmware/mcu.hpp>

namespace lcdsim::firmware::avr {

const Platform& platform();

}  // namespace lcdsim::firmware::avr
