#pragma once

#include "rule.hpp"

/// The rules that belong to a protocol and not to a chip.
namespace lcdsim::bus_rules {

inline constexpr Rule contention{
    "contention",
    Kind::Protocol,
    Severity::Error,
    "bus contention",
    "Two outputs drive one line to opposite levels. The value is undefined, and the current can "
    "damage either chip.",
    "make the host's lines inputs before a read, and leave read mode before driving them"};

inline constexpr Rule undefined_level{
    "undefined-level",
    Kind::Protocol,
    Severity::Warning,
    "undefined level sampled",
    "A line without a pull-up floated, or was X, when the chip sampled it. The model takes the "
    "last level that the line had; a real part may take either.",
    "drive the line, or tie it"};

inline constexpr Rule stray_strobe{
    "stray-strobe",
    Kind::Protocol,
    Severity::Note,
    "stray first strobe",
    "The strobe was active before the host had set up its other pins, as when it floats while a "
    "microcontroller starts. Its timing is not judged, but its end still writes what is on the "
    "bus.",
    "pull the strobe to its idle level with a resistor, or start with a sequence that recovers "
    "from anything"};

inline constexpr Rule partial_word{
    "partial-word",
    Kind::Protocol,
    Severity::Warning,
    "transfer ended inside a word",
    "CS rose, or an I2C START or STOP came, before the last bit of a word. The chip drops the "
    "bits that it has.",
    "wait until the shift register is empty, not just the transmit buffer, before ending"};

inline constexpr Rule framing{
    "framing",
    Kind::Protocol,
    Severity::Warning,
    "D/C moves inside a byte",
    "The command/data line changed in the middle of a byte while CS stayed low. Drivers change it "
    "between bytes, so host and chip probably disagree on where a byte starts.",
    "pulse CS high to clear the chip's bit counter, and set SCL's idle level before CS falls"};

inline constexpr Rule not_addressed{
    "not-addressed",
    Kind::Advice,
    Severity::Warning,
    "never addressed",
    "There was traffic on the I2C bus, but none of it was for the display's address.",
    "use the 7-bit address, unshifted, and check which one the module is strapped to"};

}  // namespace lcdsim::bus_rules
