#pragma once

#include <lcdsim/buses/checks/dc_limits.hpp>
#include <lcdsim/buses/checks/limits.hpp>

namespace lcdsim::st7789v {

using I = Interval;
using namespace transitions;

constexpr PinSet syncs = Pin::VSYNC | Pin::HSYNC, de = Pin::DE, dotclk = Pin::DOTCLK;

inline constexpr Column columns[] = {
    {"MCT024N0TW240320PMLIPS module", "Midas module sheet, section 6"},
    {"ST7789V", "Sitronix ST7789V datasheet 1.4"},
    {"ST7789V2", "Sitronix ST7789V2 datasheet 1.0"},
};

/// Most boards run the serial port faster than the module's sheet allows.
inline constexpr Column serial_columns[] = {
    columns[0],
    {columns[1].heading, columns[1].source, "--limits chip"},
    {columns[2].heading, columns[2].source, "the st7789v2- displays"},
};

// clang-format off
inline constexpr Limit parallel_rows[] = {
    {"tast",   I::AddressSetup,       "D/C setup time",               Bound::AtLeast, {    0_ns,   0_ns,   0_ns}, changes(dc), falls(wr | rd), 41},
    {"taht",   I::AddressHold,        "D/C hold time",                Bound::AtLeast, {    0_ns,  10_ns,  10_ns}, rises(wr | rd), changes(dc), 41},
    {"tchw",   I::SelectIdle,         "CS high time",                 Bound::AtLeast, {    0_ns,   0_ns,   0_ns}, rises(cs), falls(cs), 41},
    {"tcs",    I::SelectSetup,        "CS setup time of a write",     Bound::AtLeast, {   15_ns,  15_ns,  15_ns}, falls(cs), rises(wr), 41},
    {"trcs",   I::ReadSelectSetup,    "CS setup time of a read",      Bound::AtLeast, {   45_ns,  45_ns,  45_ns}, falls(cs), rises(rd), 41},
    {"trcsfm", I::RamReadSelectSetup, "CS setup time of a RAM read",  Bound::AtLeast, {  355_ns, 355_ns, 355_ns}, falls(cs), rises(rd), 41},
    {"tcsh",   I::SelectHold,         "CS hold time",                 Bound::AtLeast, {unlisted,  10_ns,  10_ns}, rises(wr | rd), rises(cs), 41},
    {"tcsf",   I::SelectWait,         "wait after CS rises",          Bound::AtLeast, {   10_ns,  10_ns,  10_ns}, rises(cs), falls(wr | rd), 41},
    {"twc",    I::Cycle,              "write cycle time",             Bound::AtLeast, {   66_ns,  66_ns,  66_ns}, falls(wr), falls(wr), 41},
    {"twrh",   I::Idle,               "WR high time",                 Bound::AtLeast, {   15_ns,  15_ns,  15_ns}, rises(wr), falls(wr | rd), 42},
    {"twrl",   I::Active,             "WR low time",                  Bound::AtLeast, {   15_ns,  15_ns,  15_ns}, falls(wr), rises(wr), 41},
    {"trcfm",  I::RamReadCycle,       "RAM read cycle time",          Bound::AtLeast, {  450_ns, 450_ns, 450_ns}, falls(rd), falls(rd), 41},
    {"trdhfm", I::RamReadIdle,        "RD high time of a RAM read",   Bound::AtLeast, {   90_ns,  90_ns,  90_ns}, rises(rd), falls(wr | rd), 42},
    {"trdlfm", I::RamReadActive,      "RD low time of a RAM read",    Bound::AtLeast, {  355_ns, 355_ns, 355_ns}, falls(rd), rises(rd), 41},
    {"trc",    I::ReadCycle,          "read cycle time",              Bound::AtLeast, {  160_ns, 160_ns, 160_ns}, falls(rd), falls(rd), 41},
    {"trdh",   I::ReadIdle,           "RD high time",                 Bound::AtLeast, {   90_ns,  90_ns,  90_ns}, rises(rd), falls(wr | rd), 42},
    {"trdl",   I::ReadActive,         "RD low time",                  Bound::AtLeast, {   45_ns,  45_ns,  45_ns}, falls(rd), rises(rd), 41},
    {"tdst",   I::DataSetup,          "data setup time",              Bound::AtLeast, {   10_ns,  10_ns,  10_ns}, changes(db), rises(wr), 41},
    {"tdht",   I::DataHold,           "data hold time",               Bound::AtLeast, {   10_ns,  10_ns,  10_ns}, rises(wr), changes(db), 41},
    {"trat",   I::Access,             "wait for read data",           Bound::AtLeast, {   40_ns,  40_ns,  40_ns}, falls(rd), sampled(db), 41},
    {"tratfm", I::RamAccess,          "wait for RAM data",            Bound::AtLeast, {  340_ns, 340_ns, 340_ns}, falls(rd), sampled(db), 41},
    {"trod",   I::OutputHold,         "minimum hold of read data",      Bound::Output,  {   20_ns,  20_ns,  20_ns}, rises(rd), released(db), 41},
    {"trod",   I::Turnaround,         "wait for the read data's end", Bound::AtLeast, {   80_ns,  80_ns,  80_ns}, rises(rd), driven(db), 41},
    {"tr, tf", I::Slope,              "rise and fall time",           Bound::Analog,  {unlisted,  15_ns,  15_ns}, changes(cs | dc | wr | rd), {}, 42},
};

inline constexpr Limit three_line_rows[] = {
    {"tscycw", I::Cycle,               "SCL period",                             Bound::AtLeast, {  100_ns,    66_ns,    16_ns}, rises(scl), rises(scl), 43},
    {"tshw",   I::High,                "SCL high time",                          Bound::AtLeast, {   40_ns,    15_ns,     7_ns}, rises(scl), falls(scl), 43},
    {"tslw",   I::Low,                 "SCL low time",                           Bound::AtLeast, {   40_ns,    15_ns,     7_ns}, falls(scl), rises(scl), 43},
    {"tscycr", I::ReadCycle,           "SCL period of a read",                   Bound::AtLeast, {  150_ns,   150_ns,   150_ns}, rises(scl), rises(scl), 43},
    {"tshr",   I::ReadHigh,            "SCL high time of a read",                Bound::AtLeast, {   60_ns,    60_ns,    60_ns}, rises(scl), falls(scl), 43},
    {"tslr",   I::ReadLow,             "SCL low time of a read",                 Bound::AtLeast, {   60_ns,    60_ns,    60_ns}, falls(scl), rises(scl), 43},
    {"tsds",   I::DataSetup,           "data setup time",                        Bound::AtLeast, {   30_ns,    10_ns,     7_ns}, changes(sda), rises(scl), 43},
    {"tsdh",   I::DataHold,            "data hold time",                         Bound::AtLeast, {   30_ns,    10_ns,     7_ns}, rises(scl), changes(sda), 43},
    {"tacc",   I::OutputHold,          "least delay of read data",               Bound::Output,  {   10_ns,    10_ns,    10_ns}, falls(scl), output(sda), 43},
    {"tacc",   I::Access,              "wait for read data",                     Bound::AtLeast, {   50_ns,    50_ns,    50_ns}, falls(scl), sampled(sda), 43},
    {"toh",    I::Turnaround,          "wait for the read data's end",           Bound::AtLeast, {   50_ns,    50_ns,    50_ns}, rises(scl), driven(sda), 43},
    {"tscc",   I::SelectAfterFall,     "CS hold time after SCL falls",           Bound::AtLeast, {   20_ns, unlisted, unlisted}, falls(scl), rises(cs), 43},
    {"tscc",   I::ReadSelectAfterFall, "CS hold time after SCL falls in a read", Bound::AtLeast, {   20_ns,    65_ns,    65_ns}, falls(scl), rises(cs), 43},
    {"tchw",   I::SelectIdle,          "CS high time",                           Bound::AtLeast, {   40_ns,    40_ns,    40_ns}, rises(cs), falls(cs), 43},
    {"tcss",   I::SelectSetup,         "CS setup time",                          Bound::AtLeast, {   60_ns,    15_ns,    15_ns}, falls(cs), rises(scl), 43},
    {"tcss",   I::ReadSelectSetup,     "CS setup time of a read",                Bound::AtLeast, {unlisted,    60_ns,    60_ns}, falls(cs), rises(scl), 43},
    {"tcsh",   I::SelectHold,          "CS hold time",                           Bound::AtLeast, {   65_ns,    15_ns,    15_ns}, rises(scl), rises(cs), 43},
    {"tcsh",   I::ReadSelectHold,      "CS hold time of a read",                 Bound::AtLeast, {   65_ns, unlisted, unlisted}, rises(scl), rises(cs), 43},
    {"tr, tf", I::Slope,               "rise and fall time",                     Bound::Analog,  {unlisted,    15_ns,    15_ns}, changes(cs | scl), {}, 43},
};

inline constexpr Limit four_line_rows[] = {
    {"tcss",   I::SelectSetup,         "CS setup time",                          Bound::AtLeast, {   40_ns,    15_ns,    15_ns}, falls(cs), rises(scl), 44},
    {"tcss",   I::ReadSelectSetup,     "CS setup time of a read",                Bound::AtLeast, {unlisted,    60_ns,    60_ns}, falls(cs), rises(scl), 44},
    {"tcsh",   I::SelectHold,          "CS hold time",                           Bound::AtLeast, {   40_ns,    15_ns,    15_ns}, rises(scl), rises(cs), 44},
    {"tcsh",   I::ReadSelectHold,      "CS hold time of a read",                 Bound::AtLeast, {   40_ns, unlisted, unlisted}, rises(scl), rises(cs), 44},
    {"tscc",   I::ReadSelectAfterFall, "CS hold time after SCL falls in a read", Bound::AtLeast, {unlisted,    65_ns,    65_ns}, falls(scl), rises(cs), 44},
    {"tchw",   I::SelectIdle,          "CS high time",                           Bound::AtLeast, {unlisted,    40_ns,    40_ns}, rises(cs), falls(cs), 44},
    {"twc",    I::Cycle,               "SCL period",                             Bound::AtLeast, {  100_ns,    66_ns,    16_ns}, rises(scl), rises(scl), 44},
    {"twrh",   I::High,                "SCL high time",                          Bound::AtLeast, {   40_ns,    15_ns,     7_ns}, rises(scl), falls(scl), 44},
    {"twrl",   I::Low,                 "SCL low time",                           Bound::AtLeast, {   40_ns,    15_ns,     7_ns}, falls(scl), rises(scl), 44},
    {"trc",    I::ReadCycle,           "SCL period of a read",                   Bound::AtLeast, {  150_ns,   150_ns,   150_ns}, rises(scl), rises(scl), 44},
    {"trdh",   I::ReadHigh,            "SCL high time of a read",                Bound::AtLeast, {   60_ns,    60_ns,    60_ns}, rises(scl), falls(scl), 44},
    {"trdl",   I::ReadLow,             "SCL low time of a read",                 Bound::AtLeast, {   60_ns,    60_ns,    60_ns}, falls(scl), rises(scl), 44},
    {"tas",    I::AddressSetup,        "D/C setup time",                         Bound::AtLeast, {   10_ns,    10_ns,    10_ns}, changes(dc), rises(scl), 44},
    {"tah",    I::AddressHold,         "D/C hold time",                          Bound::AtLeast, {   10_ns,    10_ns,    10_ns}, rises(scl), changes(dc), 44},
    {"tds",    I::DataSetup,           "data setup time",                        Bound::AtLeast, {   30_ns,    10_ns,     7_ns}, changes(sda), rises(scl), 44},
    {"tdh",    I::DataHold,            "data hold time",                         Bound::AtLeast, {   30_ns,    10_ns,     7_ns}, rises(scl), changes(sda), 44},
    {"tacc",   I::OutputHold,          "least delay of read data",               Bound::Output,  {   10_ns,    10_ns,    10_ns}, falls(scl), output(sda), 44},
    {"tacc",   I::Access,              "wait for read data",                     Bound::AtLeast, {   50_ns,    50_ns,    50_ns}, falls(scl), sampled(sda), 44},
    {"tod",    I::Turnaround,          "wait for the read data's end",           Bound::AtLeast, {   50_ns,    50_ns,    50_ns}, rises(scl), driven(sda), 44},
    {"tr, tf", I::Slope,               "rise and fall time",                     Bound::Analog,  {unlisted,    15_ns,    15_ns}, changes(cs | dc | scl), {}, 44},
};

inline constexpr Limit rgb_rows[] = {
    {"tSYNCS",       I::SyncSetup,   "VSYNC and HSYNC setup time", Bound::AtLeast, { 15_ns,    30_ns,    30_ns}, changes(syncs), rises(dotclk), 46},
    {"tSYNCH",       I::SyncHold,    "VSYNC and HSYNC hold time",  Bound::AtLeast, { 15_ns, unlisted, unlisted}, rises(dotclk), changes(syncs), 46},
    {"tENS",         I::EnableSetup, "DE setup time",              Bound::AtLeast, { 15_ns,    25_ns,    25_ns}, changes(de), rises(dotclk), 46},
    {"tENH",         I::EnableHold,  "DE hold time",               Bound::AtLeast, { 15_ns,    25_ns,    25_ns}, rises(dotclk), changes(de), 46},
    {"tPDS",         I::DataSetup,   "pixel setup time",           Bound::AtLeast, { 15_ns,    50_ns,    50_ns}, changes(db), rises(dotclk), 46},
    {"tPDH",         I::DataHold,    "pixel hold time",            Bound::AtLeast, { 15_ns,    50_ns,    50_ns}, rises(dotclk), changes(db), 46},
    {"PWDH",         I::High,        "DOTCLK high time",           Bound::AtLeast, { 15_ns,    60_ns,    60_ns}, rises(dotclk), falls(dotclk), 46},
    {"PWDL",         I::Low,         "DOTCLK low time",            Bound::AtLeast, { 15_ns,    60_ns,    60_ns}, falls(dotclk), rises(dotclk), 46},
    {"tCYCD",        I::Cycle,       "DOTCLK period",              Bound::AtLeast, {100_ns,   120_ns,   120_ns}, falls(dotclk), falls(dotclk), 46},
    {"trgbr, trgbf", I::Slope,       "rise and fall time",         Bound::Analog,  { 15_ns,    20_ns,    20_ns}, changes(dotclk | Pin::VSYNC | Pin::HSYNC), {}, 46},
};

inline constexpr Limit six_bit_rgb_rows[] = {
    {"tSYNCS",       I::SyncSetup,   "VSYNC and HSYNC setup time", Bound::AtLeast, { 15_ns,    25_ns,    35_ns}, changes(syncs), rises(dotclk), 46},
    {"tSYNCH",       I::SyncHold,    "VSYNC and HSYNC hold time",  Bound::AtLeast, { 15_ns, unlisted, unlisted}, rises(dotclk), changes(syncs), 46},
    {"tENS",         I::EnableSetup, "DE setup time",              Bound::AtLeast, { 15_ns,    25_ns,    35_ns}, changes(de), rises(dotclk), 46},
    {"tENH",         I::EnableHold,  "DE hold time",               Bound::AtLeast, { 15_ns,    25_ns,    35_ns}, rises(dotclk), changes(de), 46},
    {"tPDS",         I::DataSetup,   "pixel setup time",           Bound::AtLeast, { 15_ns,    25_ns,    35_ns}, changes(db), rises(dotclk), 46},
    {"tPDH",         I::DataHold,    "pixel hold time",            Bound::AtLeast, { 15_ns,    25_ns,    35_ns}, rises(dotclk), changes(db), 46},
    {"PWDH",         I::High,        "DOTCLK high time",           Bound::AtLeast, { 15_ns,    25_ns,    35_ns}, rises(dotclk), falls(dotclk), 46},
    {"PWDL",         I::Low,         "DOTCLK low time",            Bound::AtLeast, { 15_ns,    25_ns,    35_ns}, falls(dotclk), rises(dotclk), 46},
    {"tCYCD",        I::Cycle,       "DOTCLK period",              Bound::AtLeast, {100_ns,    55_ns,    80_ns}, falls(dotclk), falls(dotclk), 46},
    {"trgbr, trgbf", I::Slope,       "rise and fall time",         Bound::Analog,  { 15_ns,    10_ns,    10_ns}, changes(dotclk | Pin::VSYNC | Pin::HSYNC), {}, 46},
};

inline constexpr Limit reset_rows[] = {
    {"tRW", I::ResetPulse, "RESET low time", Bound::AtLeast, {10_us, 10_us, 10_us}, falls(Pin::RESET), rises(Pin::RESET), 48},
};
// clang-format on

constexpr std::string_view datasheet = "ST7789V and ST7789V2 datasheets";
inline constexpr LimitTable parallel_limits{"st7789v", "8080 bus", columns, parallel_rows,
                                            datasheet};
inline constexpr LimitTable three_line_limits{"st7789v",       "3-line SPI", serial_columns,
                                              three_line_rows, datasheet,    "SPI clock"};
inline constexpr LimitTable four_line_limits{"st7789v",      "4-line SPI", serial_columns,
                                             four_line_rows, datasheet,    "SPI clock"};
inline constexpr LimitTable rgb_limits{"st7789v", "RGB, 16 and 18 bits", columns, rgb_rows,
                                       datasheet, "pixel clock"};
inline constexpr LimitTable six_bit_rgb_limits{"st7789v",        "RGB, 6 bits", columns,
                                               six_bit_rgb_rows, datasheet,     "pixel clock"};
inline constexpr LimitTable reset_limits{"st7789v", "Reset", columns, reset_rows, datasheet};

// clang-format off
inline constexpr DcLimits dc_limits[] = {
    {DcLimits::Module, "st7789v", 2.6_V, "MCT024N0TW240320PMLIPS", vdd_times(0.7), vdd_times(0.3), -0.3_V, vdd_plus(0.5), vdd_times(0.8), {-20_C, 70_C}, "Midas MCT024N0TW240320PMLIPS sheet, section 5, and ST7789V datasheet, page 37"},
    {DcLimits::Chip,   "",        2.4_V, "ST7789V and ST7789V2",   vdd_times(0.7), vdd_times(0.3), -0.3_V, vdd_plus(0.5), vdd_times(0.8), {-30_C, 85_C}, "ST7789V and ST7789V2 datasheets, pages 37 and 38"},
};
// clang-format on

}  // namespace lcdsim::st7789v
