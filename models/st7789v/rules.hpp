#pragma once

#include <lcdsim/buses/checks/rule.hpp>

namespace lcdsim::st7789v::rules {

inline constexpr Rule reset_wait{
    "tRT",
    Kind::Busy,
    Severity::Error,
    "command too soon after reset",
    "The chip loads its settings for 5 ms after RESET rises. The model executes a command sent in "
    "that time, but a real part may lose it. While RESET is low, commands are lost. The datasheet "
    "gives no wait after power-on, so a command within 5 ms of that is a note.",
    "wait 5 ms after RESET rises, and 120 ms before Sleep Out",
    Effect::Taken,
};

inline constexpr Rule busy{
    "busy",
    Kind::Busy,
    Severity::Error,
    "command while busy",
    "No command may follow Software Reset, Sleep In or Sleep Out within 5 ms. The model executes "
    "it, but a real part may lose it.",
    "wait 5 ms after SWRESET, SLPIN and SLPOUT",
    Effect::Taken,
};

inline constexpr Rule sleep_wait{
    "sleep-wait",
    Kind::Busy,
    Severity::Warning,
    "120 ms delay too short",
    "The supplies need 120 ms between a reset and Sleep Out, between Sleep Out and Sleep In or "
    "Software Reset, and after RESET on a chip that was awake. Some drivers work with less.",
    "wait 120 ms",
    Effect::Taken,
};

inline constexpr Rule reset_spike{
    "reset-spike",
    Kind::Protocol,
    Severity::Warning,
    "reset pulse rejected",
    "The chip treats a RESET pulse under 5 us as a spike, and does not reset. If a full reset "
    "follows, this is a note.",
    "hold RESET low for 10 us; if the pulse is a glitch, set the pin high before making it an "
    "output",
};

inline constexpr Rule unknown_command{
    "unknown-command",
    Kind::Protocol,
    Severity::Warning,
    "unknown command",
    "The opcode is in neither command table, or is in table 2 while EXTC is low and CMD2EN has not "
    "unlocked it. The model ignores it and its parameters.",
    "check that the driver is for an ST7789, and not for an ST7735 or ILI9341",
    Effect::Lost,
};

inline constexpr Rule surplus_data{
    "surplus-data",
    Kind::Protocol,
    Severity::Warning,
    "too many parameters",
    "A data byte came after the command's last parameter. The model ignores it.",
    "check the number of parameters, and the level of D/C",
    Effect::Lost,
};

inline constexpr Rule missing_data{
    "missing-data",
    Kind::Advice,
    Severity::Note,
    "too few parameters",
    "The next command came before the last parameter. That is legal: the parameters that came are "
    "stored, and the others stay as they were. But it is seldom meant.",
    "send every parameter with D/C high; an address has two bytes",
};

inline constexpr Rule no_effect{
    "no-effect",
    Kind::Advice,
    Severity::Note,
    "a setting has no effect",
    "The chip stores the setting, but cannot act on it: ENDIAN or two lanes on a bus without "
    "them, or a tear scanline past the end of the frame.",
    "leave the setting out, and send the data as this bus takes it",
};

inline constexpr Rule undefined_read{
    "undefined-read",
    Kind::Advice,
    Severity::Note,
    "the reply is undefined",
    "The scan line is undefined while the chip is asleep. The datasheet also asks for 18-bit "
    "pixels while RAM is read, although many drivers read without.",
    "send SLPOUT (11h) first",
};

inline constexpr Rule power_off{
    "power-off",
    Kind::Advice,
    Severity::Note,
    "supply removed while awake",
    "A chip that is awake needs RESET low for 120 ms before its supply goes. The datasheet says "
    "that it takes no damage otherwise, but the picture may linger.",
    "send SLPIN (10h) first, or lower RESET and wait 120 ms",
};

inline constexpr Rule parameter{
    "parameter",
    Kind::Protocol,
    Severity::Warning,
    "parameter out of range",
    "A parameter has bits set outside its fields, or a value that the datasheet reserves. Bits "
    "outside the fields are dropped. The sums VCOM, VAP and VAN are judged once they have stood "
    "for 150 ms, or at the end; outside the usual range of VAP or VAN is a note.",
    "use a value that fits the field",
    Effect::Undefined,
};

inline constexpr Rule window{
    "window",
    Kind::Protocol,
    Severity::Warning,
    "bad window",
    "A window's ends are inclusive, must lie inside RAM, and must not come before its starts. The "
    "model clamps an end that is too large. WRMEMC needs a RAMWR after the window has changed. A "
    "window is checked when RAM is accessed, unless it fits no orientation.",
    "the last column is 239 and the last row 319; with MV = 1 they swap",
    Effect::Undefined,
};

inline constexpr Rule scroll_area{
    "scroll-area",
    Kind::Protocol,
    Severity::Warning,
    "bad scroll area",
    "The picture is undefined unless the three bands of VSCRDEF add up to 320 rows and the start "
    "address lies in the scrolled one. That is checked when a frame is scrolled.",
    "on shorter glass, add the hidden rows to a fixed band",
    Effect::Undefined,
};

inline constexpr Rule pixel_format{
    "pixel-format",
    Kind::Protocol,
    Severity::Warning,
    "pixel format not supported",
    "The 9-bit bus and the 8080-II buses have no 12-bit format. The model uses the layout of the "
    "8080-I bus that is nearest in width.",
    "use 16 or 18 bits a pixel",
    Effect::Undefined,
};

inline constexpr Rule read_overrun{
    "read-overrun",
    Kind::Protocol,
    Severity::Warning,
    "read past the end of the reply",
    "The host read more than the command gives. A serial line is then undriven, and the parallel "
    "bus reads as 0. On SPI, CS must rise before the next command. On the 8080 bus, every read "
    "needs D/C high.",
    "read only the reply's bytes and its dummy, then raise CS",
    Effect::Undefined,
};

inline constexpr Rule rgb_porch{
    "rgb-porch",
    Kind::Protocol,
    Severity::Warning,
    "RGB blanking out of range",
    "A sync pulse or porch of the RGB interface is outside the datasheet's range; or in DE mode "
    "the porches differ from RGBCTRL's, or a line is not as wide as the window.",
    "typical are 10, 10 and 38 clocks for HSYNC and its porches, and 4, 4 and 8 lines for VSYNC",
    Effect::Taken,
};

inline constexpr Rule vsync_period{
    "vsync-period",
    Kind::Protocol,
    Severity::Warning,
    "VSYNC during the scan",
    "On the VSYNC interface a frame starts as VSYNC falls, and the period must be longer than one "
    "scan. The model ignores an edge that comes sooner.",
    "slow VSYNC down, or shorten the scan with FRCTRL2 and PORCTRL",
    Effect::Lost,
};

inline constexpr Rule blank{
    "blank",
    Kind::Advice,
    Severity::Warning,
    "the picture is never shown",
    "Pixels were written, but a picture needs both Sleep Out and Display On. With the RGB or VSYNC "
    "interface it also needs the host to keep its frames coming.",
    "send SLPOUT (11h) and DISPON (29h)",
};

inline constexpr Rule negative{
    "negative",
    Kind::Advice,
    Severity::Warning,
    "the picture is a negative",
    "The chip's grey levels suit normally white glass. IPS glass is normally black, so it shows a "
    "negative until inversion is switched on. TN glass shows one while it is on.",
    "send INVON (21h); or if your glass is TN, say so with the option glass=tn",
};

inline constexpr Rule off_glass{
    "off-glass",
    Kind::Advice,
    Severity::Warning,
    "pixels outside the visible area",
    "This glass shows only part of the 240x320 RAM. Pixels went to the hidden part while some of "
    "the visible part was never written, and shows noise. Mirroring moves the visible part.",
    "add the glass's offset to the window: 80 rows on 240x240 glass when MY = 1",
};

inline constexpr Rule unwritten{
    "unwritten",
    Kind::Advice,
    Severity::Note,
    "uninitialised RAM is visible",
    "No reset clears RAM. Part of the visible RAM was never written, and shows noise.",
    "fill the whole screen once, before Display On",
};

inline constexpr Rule pixel_count{
    "pixel-count",
    Kind::Advice,
    Severity::Note,
    "the data does not fit the window",
    "A RAM write ended inside a pixel, ran past its window's end, or had just two thirds or three "
    "halves of the window's pixels. All are legal, but they suggest that COLMOD or the window is "
    "not what the driver thinks.",
    "send COLMOD (3Ah) with 55h for 16-bit pixels, and note that a window's ends are inclusive",
};

inline constexpr Rule unavailable_mode{
    "unavailable-mode",
    Kind::Protocol,
    Severity::Warning,
    "mode not available on this interface",
    "The RGB and VSYNC interfaces have no partial mode and no scrolling. The model shows the "
    "normal picture.",
    "send NORON (13h), and draw the effect in the host",
    Effect::Undefined,
};

inline constexpr Rule not_modelled{
    "not-modelled",
    Kind::Advice,
    Severity::Note,
    "settings that the picture does not show",
    "The driver changed analog settings, the order of the gates, brightness control or NVM. The "
    "model checks and stores them, but its picture is that of their defaults.",
    "check contrast and colours on a real panel",
};

inline constexpr Rule tearing{
    "tearing",
    Kind::Advice,
    Severity::Note,
    "torn frame",
    "The scan crossed a RAM write, so one frame showed part of the old picture and part of the "
    "new. A first fill, and what cannot be seen, do not count.",
    "if it is visible, start writing as TE rises, and keep ahead of the scan or just behind it",
};

}  // namespace lcdsim::st7789v::rules
