#pragma once

#include <lcdsim/models/core/host.hpp>

namespace lcdsim::st7789v {

std::unique_ptr<Host> host_for(DisplayLink& link);
void initialise(Host& host, bool four_bits);

}  // namespace lcdsim::st7789v
