#pragma once

#include <lcdsim/frontends/firmware/harness.hpp>

namespace lcdsim::firmware::avr {

/// Null for a chip whose SPI and TWI pins are not known.
const SerialPins* serial_pins_of(std::string_view mcu);
Span<Board> boards();

}  // namespace lcdsim::firmware::avr
