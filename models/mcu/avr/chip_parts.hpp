#pragma once

#include "chip.hpp"

namespace lcdsim::mcu::avr {

// What the tables of the chips are made from. Addresses are in data space.

constexpr Line PA(int bit) { return {'A', bit}; }
constexpr Line PB(int bit) { return {'B', bit}; }
constexpr Line PC(int bit) { return {'C', bit}; }
constexpr Line PD(int bit) { return {'D', bit}; }
constexpr Line PE(int bit) { return {'E', bit}; }

/// One whose PIN, DDR and PORT registers are adjacent.
constexpr PortSpec port_at(char name, IoAddress pin) {
  return {name, pin, static_cast<IoAddress>(pin + 1), static_cast<IoAddress>(pin + 2)};
}

/// The registers with a line of interrupts' enable bits and their flags, in the same places.
struct InterruptRegisters {
  IoAddress mask, flags;

  constexpr Vector operator()(int number, int bit) const {
    return {number, flag(mask, bit), flag(flags, bit)};
  }
};

/// What TSM does.
inline constexpr std::string_view prescaler_hold = "the holding of the timers' prescalers";

inline constexpr int usual_dividers[] = {
    0, 1, 8, 64, 256, 1024, TimerSpec::falling_edges, TimerSpec::rising_edges};
inline constexpr int asynchronous_dividers[] = {0, 1, 8, 32, 64, 128, 256, 1024};
/// By SM2..0.
inline constexpr SleepMode mega_sleep_modes[] = {
    SleepMode::Idle, SleepMode::NoiseReduction, SleepMode::PowerDown, SleepMode::PowerSave,
    SleepMode::Idle, SleepMode::Idle,           SleepMode::Standby,   SleepMode::ExtendedStandby};

/// These leave out the pins and the interrupts.
/// With one control register, and a compare register unless `ocr` is zero.
TimerSpec classic_timer(int number, IoAddress tccr, IoAddress tcnt, IoAddress ocr);
TimerSpec timer8(int number, IoAddress tccra, IoAddress tccrb, IoAddress tcnt, IoAddress ocra,
                 IoAddress ocrb);
/// `foc_a` is followed downwards by the other channels' bits.
TimerSpec timer16(int number, IoAddress tccra, IoAddress tccrb, Field foc_a, IoAddress tcnt,
                  IoAddress icr, const std::vector<IoAddress>& ocrs);
/// Completes one. `pins` are the outputs, and then the clock and the capture input if it has them.
TimerSpec wired(TimerSpec timer, std::string_view pins, Vector overflow,
                const std::vector<Vector>& matches, Vector capture = {});

/// `pins` are RXD, TXD and XCK.
UsartSpec usart_at(std::string name, IoAddress ucsra, int first_vector, std::string_view pins,
                   Field power_off);
UsartSpec classic_usart(std::string name, IoAddress ubrrl, IoAddress ubrrh, IoAddress ucsrc,
                        int first_vector, std::string_view pins);

/// Adds inputs from the code `first` on.
void add_inputs(AdcSpec& adc, unsigned first, std::string_view pins);

// The families. `flash` is in KiB. Each generation has the same names for other addresses.
Chip atmega8(int flash);
Chip atmega16_32(int flash);
Chip atmega128(int flash);

namespace mega {
Chip atmega48_328(int flash);
Chip atmega164_1284(int flash);
Chip atmega1280_2560(int flash);
Chip atmega1281(int flash);
Chip atmega128rf(int flash);
Chip atmega32u4(int flash);
Chip at90usb162(int flash);
}  // namespace mega

namespace tiny {
Chip attiny13(int flash);
Chip attiny24_84(int flash);
Chip attiny25_85(int flash);
Chip attiny2313_4313(int flash);
}  // namespace tiny

}  // namespace lcdsim::mcu::avr
