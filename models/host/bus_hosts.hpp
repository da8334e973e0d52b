#pragma once

#include <lcdsim/models/core/host.hpp>

namespace lcdsim {

std::unique_ptr<Host> make_parallel_host(DisplayLink& link);
std::unique_ptr<Host> make_spi_host(DisplayLink& link);
std::unique_ptr<Host> make_i2c_host(DisplayLink& link);
std::unique_ptr<Host> make_backpack_host(DisplayLink& link);

}  // namespace lcdsim
