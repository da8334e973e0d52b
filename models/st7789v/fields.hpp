#pragma once

#include <cstddef>
#include <cstdint>

namespace lcdsim::st7789v {

/// The opcodes that the model treats specially. The command table has all of them.
enum Op : std::uint8_t {
  // clang-format off
  NOP = 0x00, SWRESET = 0x01, RDDID = 0x04, RDDST = 0x09, RDDPM = 0x0A, RDDMADCTL = 0x0B,
  RDDCOLMOD = 0x0C, RDDIM = 0x0D, RDDSM = 0x0E, RDDSDR = 0x0F, SLPIN = 0x10, SLPOUT = 0x11,
  PTLON = 0x12, NORON = 0x13, INVOFF = 0x20, INVON = 0x21, GAMSET = 0x26, DISPOFF = 0x28,
  DISPON = 0x29, CASET = 0x2A, RASET = 0x2B, RAMWR = 0x2C, RAMRD = 0x2E, PTLAR = 0x30,
  VSCRDEF = 0x33, TEOFF = 0x34, TEON = 0x35, MADCTL = 0x36, VSCSAD = 0x37, IDMOFF = 0x38,
  IDMON = 0x39, COLMOD = 0x3A, WRMEMC = 0x3C, RDMEMC = 0x3E, STE = 0x44, GSCAN = 0x45,
  WRDISBV = 0x51, RDDISBV = 0x52, WRCTRLD = 0x53, RDCTRLD = 0x54, WRCACE = 0x55, RDCABC = 0x56,
  WRCABCMB = 0x5E, RDCABCMB = 0x5F, RDABCSDR = 0x68, RDID1 = 0xDA, RDID2 = 0xDB, RDID3 = 0xDC,
  RAMCTRL = 0xB0, RGBCTRL = 0xB1, PORCTRL = 0xB2, FRCTRL1 = 0xB3, PARCTRL = 0xB5, LCMCTRL = 0xC0,
  IDSET = 0xC1, FRCTRL2 = 0xC6, CMD2EN = 0xDF, GATECTRL = 0xE4, SPI2EN = 0xE7, VCOMS = 0xBB,
  VDVS = 0xC4, VCMOFSET = 0xC5, DGMEN = 0xBA, DGMLUTR = 0xE2, DGMLUTB = 0xE3,
  VRHS = 0xC3, PWCTRL1 = 0xD0, PVGAMCTRL = 0xE0, NVGAMCTRL = 0xE1,
  // clang-format on
};

/// One bit of a command's parameter; parameters count from 0.
struct Flag {
  Op op;
  std::size_t parameter;
  int bit;
};
/// Bits `high` down to `low` of a parameter.
struct Bits {
  Op op;
  std::size_t parameter;
  int high, low;
};
/// A parameter and the next, the high byte first.
struct Wide {
  Op op;
  std::size_t parameter;
};

// The fields, by their datasheet names; those that have none of their own are named for their job.
constexpr Flag MY{MADCTL, 0, 7}, MX{MADCTL, 0, 6}, MV{MADCTL, 0, 5}, ML{MADCTL, 0, 4},
    RGB{MADCTL, 0, 3};
constexpr Flag TEM{TEON, 0, 0};
constexpr Bits RGB_FORMAT{COLMOD, 0, 6, 4}, CONTROL_FORMAT{COLMOD, 0, 2, 0};
constexpr Flag BCTRL{WRCTRLD, 0, 5};
constexpr Bits CABC{WRCACE, 0, 1, 0};
constexpr Flag RM{RAMCTRL, 0, 4}, RGB_REWINDS{RAMCTRL, 1, 7}, HOST_WRAPS{RAMCTRL, 1, 6},
    ENDIAN{RAMCTRL, 1, 3}, RIM{RAMCTRL, 1, 2};
constexpr Bits DM{RAMCTRL, 0, 1, 0}, EPF{RAMCTRL, 1, 5, 4}, MDT{RAMCTRL, 1, 1, 0};
constexpr Flag WO{RGBCTRL, 0, 7}, VSPL{RGBCTRL, 0, 3}, HSPL{RGBCTRL, 0, 2}, DPL{RGBCTRL, 0, 1},
    EPL{RGBCTRL, 0, 0};
constexpr Bits RCM{RGBCTRL, 0, 6, 5}, VBP{RGBCTRL, 1, 6, 0}, HBP{RGBCTRL, 2, 4, 0};
constexpr Flag PSEN{PORCTRL, 2, 0};
constexpr Bits BPA{PORCTRL, 0, 6, 0}, FPA{PORCTRL, 1, 6, 0}, BPB{PORCTRL, 3, 7, 4},
    FPB{PORCTRL, 3, 3, 0}, BPC{PORCTRL, 4, 7, 4}, FPC{PORCTRL, 4, 3, 0};
constexpr Flag FRSEN{FRCTRL1, 0, 4};
constexpr Bits DIV{FRCTRL1, 0, 1, 0}, RTNB{FRCTRL1, 1, 4, 0}, RTNC{FRCTRL1, 2, 4, 0};
constexpr Bits NLB{FRCTRL1, 1, 7, 5}, NLC{FRCTRL1, 2, 7, 5};
constexpr Bits NLA{FRCTRL2, 0, 7, 5}, RTNA{FRCTRL2, 0, 4, 0};
constexpr Bits VRH{VRHS, 0, 5, 0}, AVDD{PWCTRL1, 1, 7, 6};
constexpr Flag NDL{PARCTRL, 0, 7};
constexpr Bits PTGISC{PARCTRL, 0, 4, 4}, ISC{PARCTRL, 0, 3, 0};
constexpr Flag DGM{DGMEN, 0, 2};
constexpr Flag XMY{LCMCTRL, 0, 6}, XBGR{LCMCTRL, 0, 5}, XINV{LCMCTRL, 0, 4}, XMX{LCMCTRL, 0, 3},
    XMH{LCMCTRL, 0, 2}, XMV{LCMCTRL, 0, 1}, XGS{LCMCTRL, 0, 0};
constexpr Flag EN{CMD2EN, 3, 0};
constexpr Flag TMG{GATECTRL, 2, 4}, GS{GATECTRL, 2, 0};
constexpr Bits NL{GATECTRL, 0, 5, 0}, SCN{GATECTRL, 1, 5, 0}, SM{GATECTRL, 2, 2, 2};
constexpr Flag TWO_LANES{SPI2EN, 0, 4}, SPIRD{SPI2EN, 0, 0};

constexpr Wide XS{CASET, 0}, XE{CASET, 2}, YS{RASET, 0}, YE{RASET, 2};
constexpr Wide PSL{PTLAR, 0}, PEL{PTLAR, 2};
constexpr Wide TFA{VSCRDEF, 0}, VSA{VSCRDEF, 2}, BFA{VSCRDEF, 4}, VSP{VSCSAD, 0};
constexpr Wide TE_LINE{STE, 0};

}  // namespace lcdsim::st7789v
