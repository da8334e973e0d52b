#pragma once

#include <lcdsim/models/core/family.hpp>

namespace lcdsim::sbn1661g {

const Family& family();
Examples examples();

bool is_epson(const Setup& setup);

}  // namespace lcdsim::sbn1661g
