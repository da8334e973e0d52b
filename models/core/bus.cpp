#include "bus.hpp"

namespace lcdsim {

Levels Port::ties(PinSet absent) const {
  // Data lines follow the chip's pull-ups, and chip selects are tied active.
  const PinSet tied = (absent & pins) - outputs - db0_17.pins() - (pulled_up - Pin::RW);
  return Levels::driving(tied, idle_high - chip_selects);
}

Levels Port::idle() const {
  const PinSet open_drain = pulled_up & (Pin::SCL | Pin::SDA);
  return Levels::driving(pins - outputs - db0_17.pins() - open_drain, idle_high);
}

}  // namespace lcdsim
