#pragma once

#include <lcdsim/buses/rule.hpp>

namespace lcdsim::st7789v::rules {

inline constexpr Rule reset_wait{
    "tRT",
    Kind::Busy,
    Severity::Error,
    "command too soon after reset",
    "The chip loads its settings for 5 ms after RESET rises. The model executes a command sent in "
    "that time, but a real part may lose it. While RESET is low, commands are lost.",
    "wait 5 ms after RESET rises, and 120 ms before Sleep Out"};

inline constexpr Rule busy{
    "busy",
    Kind::Busy,
    Severity::Error,
    "command while busy",
    "No command may follow Software Reset, Sleep In or Sleep Out within 5 ms. The model executes "
    "it, but a real part may lose it.",
    "wait 5 ms after SWRESET, SLPIN and SLPOUT"};

inline constexpr Rule sleep_wait{
    "sleep-wait",
    Kind::Busy,
    Severity::Warning,
    "120 ms wait cut short",
    "The supplies need 120 ms between a reset and Sleep Out, between Sleep Out and Sleep In or "
    "Software Reset, and after RESET on a chip that was awake. Some drivers get by with less.",
    "wait 120 ms"};

inline constexpr Rule reset_spike{
    "reset-spike",
    Kind::Protocol,
    Severity::Warning,
    "reset pulse rejected",
    "The chip takes a RESET pulse under 5 us for a spike, and does not reset.",
    "hold RESET low for 10 us; if the pulse is a glitch, set the pin high before making it an "
    "output"};

inline constexpr Rule unknown_command{
    "unknown-command",
    Kind::Protocol,
    Severity::Warning,
    "unknown command",
    "The opcode is in neither command table, or is in table 2 while EXTC is low and CMD2EN has not "
    "unlocked it. The model ignores it and its parameters.",
    "check that the driver is for an ST7789, and not for an ST7735 or ILI9341"};

inline constexpr Rule surplus_data{
    "surplus-data",
    Kind::Protocol,
    Severity::Warning,
    "data that no command takes",
    "A data byte came after the command's last parameter. The model ignores it.",
    "check the number of parameters, and the level of D/C"};

inline constexpr Rule parameter{
    "parameter",
    Kind::Protocol,
    Severity::Warning,
    "parameter out of range",
    "A parameter has bits set outside its fields, or a value that the datasheet reserves. Bits "
    "outside the fields are dropped.",
    "use a value that fits the field"};

inline constexpr Rule window{
    "window",
    Kind::Protocol,
    Severity::Warning,
    "bad window",
    "A window's ends are inclusive, must lie inside RAM, and must not come before its starts. The "
    "model clamps an end that is too large. WRMEMC needs a RAMWR after the window has changed.",
    "the last column is 239 and the last row 319; with MV = 1 they swap"};

inline constexpr Rule scroll_area{
    "scroll-area",
    Kind::Protocol,
    Severity::Warning,
    "bad scroll area",
    "The picture is undefined unless the three bands of VSCRDEF add up to 320 rows and the start "
    "address lies in the scrolled one.",
    "on shorter glass, add the hidden rows to a fixed band"};

inline constexpr Rule pixel_format{
    "pixel-format",
    Kind::Protocol,
    Severity::Warning,
    "pixel format not offered",
    "The 9-bit bus and the 8080-II buses have no 12-bit format. The model uses the layout of the "
    "8080-I bus that is nearest in width.",
    "use 16 or 18 bits a pixel"};

inline constexpr Rule read_overrun{
    "read-overrun",
    Kind::Protocol,
    Severity::Warning,
    "read past the reply",
    "The host read more than the command gives. A serial line is then undriven, and the parallel "
    "bus reads as 0. On SPI, CS must rise before the next command.",
    "read only the reply's bytes and its dummy, then raise CS"};

inline constexpr Rule rgb_porch{
    "rgb-porch",
    Kind::Protocol,
    Severity::Warning,
    "RGB blanking out of range",
    "A sync pulse or porch of the RGB interface is outside the datasheet's range.",
    "typical are 10, 10 and 38 clocks for HSYNC and its porches, and 4, 4 and 8 lines for VSYNC"};

inline constexpr Rule vsync_period{
    "vsync-period",
    Kind::Protocol,
    Severity::Warning,
    "VSYNC during the scan",
    "On the VSYNC interface a frame starts as VSYNC falls, and the period must be longer than one "
    "scan. The model ignores an edge that comes sooner.",
    "slow VSYNC down, or shorten the scan with FRCTRL2 and PORCTRL"};

inline constexpr Rule blank{
    "blank",
    Kind::Advice,
    Severity::Warning,
    "the picture is never shown",
    "Pixels were written, but a picture needs both Sleep Out and Display On.",
    "send SLPOUT (11h) and DISPON (29h)"};

inline constexpr Rule negative{
    "negative",
    Kind::Advice,
    Severity::Warning,
    "the picture is a negative",
    "The chip's grey levels suit normally white glass. IPS glass is normally black, so it shows a "
    "negative until inversion is switched on.",
    "send INVON (21h)"};

inline constexpr Rule off_glass{
    "off-glass",
    Kind::Advice,
    Severity::Warning,
    "pixels fell off the glass",
    "This glass shows only part of the 240x320 RAM. Pixels went to the hidden part while some of "
    "the visible part was never written, and shows noise. Mirroring moves the visible part.",
    "add the glass's offset to the window: 80 rows on 240x240 glass when MY = 1"};

inline constexpr Rule tearing{
    "tearing",
    Kind::Advice,
    Severity::Note,
    "torn frame",
    "The scan crossed a RAM write, so one frame showed part of the old picture and part of the "
    "new.",
    "if it shows, start writing as TE rises, and keep ahead of the scan or just behind it"};

}  // namespace lcdsim::st7789v::rules
