#pragma once

#include <lcdsim/models/core/family.hpp>

namespace lcdsim::st7066u {

const Family& family();
Examples examples();

}  // namespace lcdsim::st7066u
