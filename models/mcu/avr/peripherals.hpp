#pragma once

#include "soc.hpp"

namespace lcdsim::mcu::avr {

// Each of these adds hardware to a chip that is being reset.

void add_pin_interrupts(Soc& soc);
void add_timer(Soc& soc, const TimerSpec& spec);
void add_usart(Soc& soc, const UsartSpec& spec);
void add_spi(Soc& soc, const SpiSpec& spec);
void add_twi(Soc& soc, const TwiSpec& spec);
void add_usi(Soc& soc, const UsiSpec& spec);
void add_adc(Soc& soc, const AdcSpec& spec);
void add_usb(Soc& soc);
void add_clock_prescaler(Soc& soc);
/// `has_fired` if it caused this reset, and nothing has cleared its flag.
void add_watchdog(Soc& soc, bool has_fired);
void add_eeprom(Soc& soc, std::vector<std::uint8_t>& contents);
void add_self_programming(Soc& soc);

}  // namespace lcdsim::mcu::avr
