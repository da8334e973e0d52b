#pragma once

#include <lcdsim/models/core/family.hpp>

namespace lcdsim::st7789v {

const Family& family();
Examples examples();

}  // namespace lcdsim::st7789v
