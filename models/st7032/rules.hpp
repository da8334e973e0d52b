#pragma once

#include <lcdsim/buses/checks/rule.hpp>

namespace lcdsim::st7032::rules {

inline constexpr Rule contrast{
    "contrast",
    Kind::Advice,
    Severity::Warning,
    "contrast out of range",
    "The drive voltage V0 = gain x VDD x (contrast + 36) / 100 is far from the 4.5 V that the "
    "glass needs, so it is blank, faint or black. V0 cannot exceed VOUT, which is VDD without the "
    "booster. It is judged if the run ends so, if text is shown so for a second, or if text is "
    "never shown otherwise.",
    "with IS = 1, send 74h 54h 6Fh at 3 V, 70h 56h 6Ch at 3.3 V, or 79h 50h 6Ch at 5 V",
};

inline constexpr Rule headroom{
    "headroom",
    Kind::Advice,
    Severity::Warning,
    "the drive voltage is not stable",
    "The follower needs VOUT to be at least 0.5 V above V0. With less, contrast follows the "
    "supply.",
    "lower the contrast or the gain, or switch the booster on if VDD is at most 3.5 V",
};

inline constexpr Rule booster{
    "booster",
    Kind::Protocol,
    Severity::Error,
    "booster on above 3.5 V",
    "The booster doubles the supply, and is allowed only from 2.7 to 3.5 V.",
    "leave Bon = 0 (50h to 53h) on a 5 V supply",
    Effect::Taken,
};

inline constexpr Rule settling{
    "settling",
    Kind::Advice,
    Severity::Warning,
    "display on before the supply has settled",
    "The start-up flow waits 200 ms after Follower Control for the drive voltage to settle.",
    "wait 200 ms between Follower Control and Display On",
};

inline constexpr Rule function_set{
    "function-set",
    Kind::Protocol,
    Severity::Warning,
    "forbidden Function Set",
    "Bit 1 of Function Set is a test bit and must be 0, and double height with two lines is "
    "forbidden. The model ignores the test bit, and shows two normal lines.",
    "send 38h or 39h for two lines, and 34h or 35h for one of double height",
    Effect::Undefined,
};

inline constexpr Rule instruction_table{
    "instruction-table",
    Kind::Advice,
    Severity::Warning,
    "CGRAM address set with IS = 1",
    "With IS = 1, the bytes 40h to 7Fh set the icon address, power, follower and contrast instead "
    "of the CGRAM address, and 10h to 1Fh set the bias and oscillator instead of shifting. The "
    "module's start-up code leaves IS = 1.",
    "send Function Set with IS = 0 (38h) before defining glyphs or shifting",
    Effect::Lost,
};

inline constexpr Rule undefined_icons{
    "undefined-icons",
    Kind::Advice,
    Severity::Note,
    "icons shown but not defined",
    "The icon row is on, but some of ICON RAM was never written. No reset clears it, so glass that "
    "has icons shows noise.",
    "leave Ion = 0, or write all 16 bytes of ICON RAM",
};

inline constexpr Rule select_edge{
    "select-edge",
    Kind::Protocol,
    Severity::Warning,
    "CS never fell",
    "The SPI port needs a falling edge of CS to clear its bit counter before the first clock. The "
    "model starts with a clear counter.",
    "drive CS from the host instead of tying it low",
    Effect::Undefined,
};

}  // namespace lcdsim::st7032::rules
