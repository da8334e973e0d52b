#pragma once

#include <lcdsim/models/core/part.hpp>

namespace lcdsim::mcp23008 {

/// The MCP23008: eight push-pull pins behind eleven registers on I2C.
/// Not modelled: the interrupt logic, and the RESET pin.
const Adapter& adapter();

}  // namespace lcdsim::mcp23008
