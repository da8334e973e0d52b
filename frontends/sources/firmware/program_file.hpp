#pragma once

#include <lcdsim/models/mcu/core/program.hpp>

namespace lcdsim::firmware {

// From ELF, Intel HEX or BIN. These throw InputError.
mcu::Program load_program(const std::string& path);
mcu::Program parse_program(const std::string& name, std::string bytes);

}  // namespace lcdsim::firmware
