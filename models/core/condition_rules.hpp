#pragma once

#include <lcdsim/buses/checks/rule.hpp>

/// The rules on the circuit around a display, and on the air.
namespace lcdsim::condition_rules {

inline constexpr Rule input_level{
    "input-level",
    Kind::Protocol,
    Severity::Error,
    "logic level out of range",
    "A high level is below VIH or above the absolute maximum, or a low level is above VIL. The "
    "level is the option io, or what an oscilloscope measured. If it is only taken from the "
    "board's supply, this is a note. On I2C the pull-ups set it, not the host.",
    "use a level shifter, or run the display on the host's supply",
    Effect::Taken,
};

inline constexpr Rule output_level{
    "output-level",
    Kind::Advice,
    Severity::Note,
    "the display drives more than the host's level",
    "In a read, the display drives its high level of VOH up to VDD. That damages a host on a lower "
    "supply, unless its pins tolerate it. Many of an STM32's do; a Raspberry Pi's, a Pico's and "
    "an ESP32's do not.",
    "tie R/W low, or use a level shifter; if the pins tolerate it, allow this rule",
};

inline constexpr Rule rise_time{
    "tr",
    Kind::Timing,
    Severity::Error,
    "rise time too long",
    "An edge takes longer from VIL to VIH than the timing table allows, so the chip may see it "
    "late, or twice. On I2C it runs from 30 to 70 % of VDD, which takes 0.8473 x pullup x "
    "bus-capacitance. The limit holds at any clock rate. It is checked if those options are given, "
    "or in an oscilloscope's capture.",
    "shorten the wires; on I2C use smaller pull-ups, and elsewhere a stronger driver",
    Effect::Taken,
};

inline constexpr Rule fall_time{
    "tf",
    Kind::Timing,
    Severity::Error,
    "fall time too long",
    "An edge takes longer from VIH to VIL than the timing table allows, so the chip may see it "
    "late, or twice. Only an oscilloscope's capture shows that.",
    "shorten the wires, or use a stronger driver or a smaller series resistor",
    Effect::Taken,
};

inline constexpr Rule bus_capacitance{
    "bus-capacitance",
    Kind::Protocol,
    Severity::Error,
    "too much capacitance on the bus",
    "An I2C line may have at most 400 pF, with all its wires and chips.",
    "shorten the wires, or split the bus with a buffer",
    Effect::Taken,
};

inline constexpr Rule contrast{
    "contrast",
    Kind::Advice,
    Severity::Warning,
    "contrast out of range",
    "The voltage across the glass, VDD - V0, is outside the range of the module's sheet while the "
    "display is on, so it is blank, faint or black. Cold glass needs more, and hot glass less. "
    "Without the option v0, a potentiometer is taken to be set for 25 C, as far as it can be, and "
    "this is a note.",
    "bring V0 to the voltage that the glass needs; below ground, that takes a negative supply",
};

inline constexpr Rule lcd_supply{
    "lcd-supply",
    Kind::Protocol,
    Severity::Error,
    "LCD supply past its absolute maximum",
    "The voltage across the glass is outside the absolute maximum ratings, "
    "and may damage the chip.",
    "keep the drive voltage near what the glass needs, which 'lcdsim list DISPLAY' shows",
};

inline constexpr Rule temperature{
    "temperature",
    Kind::Protocol,
    Severity::Error,
    "temperature out of range",
    "The temperature is outside the operating range of the module or the chip. Where the "
    "chip's limits apply and only the glass is outside its range, this is a warning. A "
    "note says when the sheet has no figures for the picture at this temperature.",
    "use a module for an extended range of temperature, or a heater",
};

inline constexpr Rule module_pins{
    "module-pins",
    Kind::Advice,
    Severity::Note,
    "not on the module's connector",
    "The controller has this bus or pin, and the model uses it. But the module whose part number "
    "was given does not bring it out.",
    "for another module, name the display by its chip and size",
    Effect::None,
    /*is_brief=*/true,
};

}  // namespace lcdsim::condition_rules
