#pragma once

#include <lcdsim/models/core/part.hpp>

namespace lcdsim::hc595 {

/// The 74HC595: a shift register with an output latch. SER is the pin SDA, SRCLK is SCL, and RCLK
/// is CS. OE is tied low and SRCLR high.
/// Not modelled: the random outputs after power-on, which are low here; and the serial output.
const Adapter& adapter();

}  // namespace lcdsim::hc595
