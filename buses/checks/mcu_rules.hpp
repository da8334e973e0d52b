#pragma once

#include "rule.hpp"

/// What the master of a bus can get wrong within itself.
namespace lcdsim::mcu_rules {

inline constexpr Rule not_modelled{
    "not-modelled",
    Kind::Advice,
    Severity::Note,
    "the firmware uses something that is not modelled",
    "The registers keep what is written to them, but that hardware does nothing here. What follows "
    "from it may differ on a real chip.",
    "check that part on hardware",
};

inline constexpr Rule differs{
    "differs",
    Kind::Advice,
    Severity::Note,
    "the real chip or board would do otherwise",
    "The program does something that its chip's manual forbids, or that works only on some boards. "
    "Unless the message says otherwise, the run went on as if it had worked.",
    "change the program, or check that part on your board",
};

inline constexpr Rule write_collision{
    "write-collision",
    Kind::Protocol,
    Severity::Warning,
    "data register written during a transfer",
    "The SPI or I2C port was still shifting out the last byte, and ignored the new one.",
    "wait for the port's flag, or for the whole length of a byte, before the next write",
    Effect::Lost,
};

inline constexpr Rule stale_flag{
    "stale-flag",
    Kind::Advice,
    Severity::Note,
    "SPIF is left from an earlier byte",
    "The firmware found SPIF set while a byte was still being sent. Only reading SPSR, and then "
    "reading or writing SPDR, clears the flag.",
    "wait for SPIF after every byte, or read SPSR before writing SPDR",
};

inline constexpr Rule pin_taken{
    "pin-taken",
    Kind::Protocol,
    Severity::Warning,
    "pin in use by a peripheral",
    "The firmware wrote to a pin of the display as GPIO, but a serial port or a timer controls "
    "that pin, so it did not change.",
    "wire the display to another pin, or switch the peripheral off",
    Effect::Lost,
};

inline constexpr Rule ss_input{
    "ss-input",
    Kind::Protocol,
    Severity::Warning,
    "the SPI master's SS pin is an input",
    "An AVR's SPI stops being a master whenever its SS pin is an input and low. If it floats, that "
    "happens at random; the model keeps it high. An STM32's stops when it has SSM without SSI.",
    "make SS an output, or pull it up, even if CS is another pin",
    Effect::Undefined,
};

inline constexpr Rule clock_off{
    "clock-off",
    Kind::Protocol,
    Severity::Warning,
    "a peripheral is used without its clock",
    "A peripheral whose clock is switched off ignores what is written to it, and does nothing.",
    "switch its clock on before setting it up",
    Effect::Lost,
};

inline constexpr Rule pin_function{
    "pin-function",
    Kind::Protocol,
    Severity::Warning,
    "a pin is not switched to its peripheral",
    "An STM32's SPI or I2C ran, but none of its pins was set to that alternate function. So the "
    "display's pin did not change.",
    "set the pin to the alternate function; on an F1, check the remapping and the debug port too",
    Effect::Lost,
};

inline constexpr Rule clock_range{
    "clock-range",
    Kind::Advice,
    Severity::Warning,
    "a clock is outside the chip's range",
    "The firmware's settings and the crystal give a clock that the chip is not made for, or that "
    "its flash has too few wait states for. Most often the board has another crystal than was "
    "assumed, and then every time in the run is wrong.",
    "give the board's crystal, as in --clock 25MHz",
};

inline constexpr Rule dma_error{
    "dma-error",
    Kind::Protocol,
    Severity::Warning,
    "the DMA cannot reach its data",
    "The address is not in the flash or the main RAM; an F407's CCM RAM is for the CPU alone. The "
    "transfer stops, with its error flag set.",
    "put the buffer in the main RAM",
    Effect::Lost,
};

inline constexpr Rule cold_start{
    "cold-start",
    Kind::Protocol,
    Severity::Warning,
    "a cold start would lose a command",
    "The run takes the display to have had power for 65 ms, as after a reset by a debugger. An "
    "STM32 starts about 2 ms after its supply, and the display is then still in its own reset.",
    "wait before the first command; --powered-for 2ms shows that run. If the display gets its "
    "power first, say for how long with --powered-for",
    Effect::Lost,
};

inline constexpr Rule open_input{
    "open-input",
    Kind::Advice,
    Severity::Note,
    "nothing drives an input",
    "The firmware read a pin that has no input, no pull-up and no wire to the display. The model "
    "gives 0.",
    "say what is on the pin, as in --input A0=5V",
};

inline constexpr Rule spinning{
    "spinning",
    Kind::Advice,
    Severity::Note,
    "the firmware ended the run waiting",
    "It kept reading one pin or register, which never changed, and did nothing else at its pins.",
    "if it waits for a button or another input, give that with --input or a scenario's steps",
};

inline constexpr Rule dma_race{
    "dma-race",
    Kind::Protocol,
    Severity::Warning,
    "the driver did not wait for a transfer",
    "CS rose, or D/C changed, while a transfer in the background was still on the bus. The rest of "
    "it is lost, or misread. A buffer that changes while it is being sent is a note, since some "
    "drivers do that on purpose.",
    "wait until the last bit has left the port, which is later than the end of the DMA",
    Effect::Lost,
};

}  // namespace lcdsim::mcu_rules
