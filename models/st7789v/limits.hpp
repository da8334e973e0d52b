#pragma once

#include <lcdsim/buses/limits.hpp>

namespace lcdsim::st7789v {

using I = Interval;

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
    {"tast",   I::AddressSetup,       "D/C setup time",                Bound::AtLeast, {    0_ns,   0_ns,   0_ns}},
    {"taht",   I::AddressHold,        "D/C hold time",                 Bound::AtLeast, {    0_ns,  10_ns,  10_ns}},
    {"tchw",   I::SelectIdle,         "CS high time",                  Bound::AtLeast, {    0_ns,   0_ns,   0_ns}},
    {"tcs",    I::SelectSetup,        "CS setup time of a write",      Bound::AtLeast, {   15_ns,  15_ns,  15_ns}},
    {"trcs",   I::ReadSelectSetup,    "CS setup time of a read",       Bound::AtLeast, {   45_ns,  45_ns,  45_ns}},
    {"trcsfm", I::RamReadSelectSetup, "CS setup time of a RAM read",   Bound::AtLeast, {  355_ns, 355_ns, 355_ns}},
    {"tcsh",   I::SelectHold,         "CS hold time",                  Bound::AtLeast, {unlisted,  10_ns,  10_ns}},
    {"tcsf",   I::SelectWait,         "wait after CS rises",           Bound::AtLeast, {   10_ns,  10_ns,  10_ns}},
    {"twc",    I::Cycle,              "write cycle time",              Bound::AtLeast, {   66_ns,  66_ns,  66_ns}},
    {"twrh",   I::Idle,               "WR high time",                  Bound::AtLeast, {   15_ns,  15_ns,  15_ns}},
    {"twrl",   I::Active,             "WR low time",                   Bound::AtLeast, {   15_ns,  15_ns,  15_ns}},
    {"trcfm",  I::RamReadCycle,       "RAM read cycle time",           Bound::AtLeast, {  450_ns, 450_ns, 450_ns}},
    {"trdhfm", I::RamReadIdle,        "RD high time of a RAM read",    Bound::AtLeast, {   90_ns,  90_ns,  90_ns}},
    {"trdlfm", I::RamReadActive,      "RD low time of a RAM read",     Bound::AtLeast, {  355_ns, 355_ns, 355_ns}},
    {"trc",    I::ReadCycle,          "read cycle time",               Bound::AtLeast, {  160_ns, 160_ns, 160_ns}},
    {"trdh",   I::ReadIdle,           "RD high time",                  Bound::AtLeast, {   90_ns,  90_ns,  90_ns}},
    {"trdl",   I::ReadActive,         "RD low time",                   Bound::AtLeast, {   45_ns,  45_ns,  45_ns}},
    {"tdst",   I::DataSetup,          "data setup time",               Bound::AtLeast, {   10_ns,  10_ns,  10_ns}},
    {"tdht",   I::DataHold,           "data hold time",                Bound::AtLeast, {   10_ns,  10_ns,  10_ns}},
    {"trat",   I::Access,             "wait for read data",            Bound::AtLeast, {   40_ns,  40_ns,  40_ns}},
    {"tratfm", I::RamAccess,          "wait for RAM data",             Bound::AtLeast, {  340_ns, 340_ns, 340_ns}},
    {"trod",   I::OutputHold,         "least hold of read data",       Bound::Output,  {   20_ns,  20_ns,  20_ns}},
    {"trod",   I::Turnaround,         "wait for the read data's end",  Bound::AtLeast, {   80_ns,  80_ns,  80_ns}},
    {"tr, tf", I::Slope,              "rise and fall time",            Bound::Analog,  {unlisted,  15_ns,  15_ns}},
};

inline constexpr Limit three_line_rows[] = {
    {"tscycw", I::Cycle,               "SCL period",                    Bound::AtLeast, {  100_ns,    66_ns,    16_ns}},
    {"tshw",   I::High,                "SCL high time",                 Bound::AtLeast, {   40_ns,    15_ns,     7_ns}},
    {"tslw",   I::Low,                 "SCL low time",                  Bound::AtLeast, {   40_ns,    15_ns,     7_ns}},
    {"tscycr", I::ReadCycle,           "SCL period of a read",          Bound::AtLeast, {  150_ns,   150_ns,   150_ns}},
    {"tshr",   I::ReadHigh,            "SCL high time of a read",       Bound::AtLeast, {   60_ns,    60_ns,    60_ns}},
    {"tslr",   I::ReadLow,             "SCL low time of a read",        Bound::AtLeast, {   60_ns,    60_ns,    60_ns}},
    {"tsds",   I::DataSetup,           "data setup time",               Bound::AtLeast, {   30_ns,    10_ns,     7_ns}},
    {"tsdh",   I::DataHold,            "data hold time",                Bound::AtLeast, {   30_ns,    10_ns,     7_ns}},
    {"tacc",   I::OutputHold,          "least delay of read data",      Bound::Output,  {   10_ns,    10_ns,    10_ns}},
    {"tacc",   I::Access,              "wait for read data",            Bound::AtLeast, {   50_ns,    50_ns,    50_ns}},
    {"toh",    I::Turnaround,          "wait for the read data's end",  Bound::AtLeast, {   50_ns,    50_ns,    50_ns}},
    {"tscc",   I::SelectAfterFall,     "CS hold time after SCL falls",  Bound::AtLeast, {   20_ns, unlisted, unlisted}},
    {"tscc",   I::ReadSelectAfterFall, "CS hold time after SCL falls in a read", Bound::AtLeast, {20_ns, 65_ns, 65_ns}},
    {"tchw",   I::SelectIdle,          "CS high time",                  Bound::AtLeast, {   40_ns,    40_ns,    40_ns}},
    {"tcss",   I::SelectSetup,         "CS setup time",                 Bound::AtLeast, {   60_ns,    15_ns,    15_ns}},
    {"tcss",   I::ReadSelectSetup,     "CS setup time of a read",       Bound::AtLeast, {unlisted,    60_ns,    60_ns}},
    {"tcsh",   I::SelectHold,          "CS hold time",                  Bound::AtLeast, {   65_ns,    15_ns,    15_ns}},
    {"tcsh",   I::ReadSelectHold,      "CS hold time of a read",        Bound::AtLeast, {   65_ns, unlisted, unlisted}},
    {"tr, tf", I::Slope,               "rise and fall time",            Bound::Analog,  {unlisted,    15_ns,    15_ns}},
};

inline constexpr Limit four_line_rows[] = {
    {"tcss",   I::SelectSetup,         "CS setup time",                 Bound::AtLeast, {   40_ns,    15_ns,    15_ns}},
    {"tcss",   I::ReadSelectSetup,     "CS setup time of a read",       Bound::AtLeast, {unlisted,    60_ns,    60_ns}},
    {"tcsh",   I::SelectHold,          "CS hold time",                  Bound::AtLeast, {   40_ns,    15_ns,    15_ns}},
    {"tcsh",   I::ReadSelectHold,      "CS hold time of a read",        Bound::AtLeast, {   40_ns, unlisted, unlisted}},
    {"tscc",   I::ReadSelectAfterFall, "CS hold time after SCL falls in a read", Bound::AtLeast, {unlisted, 65_ns, 65_ns}},
    {"tchw",   I::SelectIdle,          "CS high time",                  Bound::AtLeast, {unlisted,    40_ns,    40_ns}},
    {"twc",    I::Cycle,               "SCL period",                    Bound::AtLeast, {  100_ns,    66_ns,    16_ns}},
    {"twrh",   I::High,                "SCL high time",                 Bound::AtLeast, {   40_ns,    15_ns,     7_ns}},
    {"twrl",   I::Low,                 "SCL low time",                  Bound::AtLeast, {   40_ns,    15_ns,     7_ns}},
    {"trc",    I::ReadCycle,           "SCL period of a read",          Bound::AtLeast, {  150_ns,   150_ns,   150_ns}},
    {"trdh",   I::ReadHigh,            "SCL high time of a read",       Bound::AtLeast, {   60_ns,    60_ns,    60_ns}},
    {"trdl",   I::ReadLow,             "SCL low time of a read",        Bound::AtLeast, {   60_ns,    60_ns,    60_ns}},
    {"tas",    I::AddressSetup,        "D/C setup time",                Bound::AtLeast, {   10_ns,    10_ns,    10_ns}},
    {"tah",    I::AddressHold,         "D/C hold time",                 Bound::AtLeast, {   10_ns,    10_ns,    10_ns}},
    {"tds",    I::DataSetup,           "data setup time",               Bound::AtLeast, {   30_ns,    10_ns,     7_ns}},
    {"tdh",    I::DataHold,            "data hold time",                Bound::AtLeast, {   30_ns,    10_ns,     7_ns}},
    {"tacc",   I::OutputHold,          "least delay of read data",      Bound::Output,  {   10_ns,    10_ns,    10_ns}},
    {"tacc",   I::Access,              "wait for read data",            Bound::AtLeast, {   50_ns,    50_ns,    50_ns}},
    {"tod",    I::Turnaround,          "wait for the read data's end",  Bound::AtLeast, {   50_ns,    50_ns,    50_ns}},
    {"tr, tf", I::Slope,               "rise and fall time",            Bound::Analog,  {unlisted,    15_ns,    15_ns}},
};

inline constexpr Limit rgb_rows[] = {
    {"tSYNCS", I::SyncSetup,   "VSYNC and HSYNC setup time", Bound::AtLeast, { 15_ns,    30_ns,    30_ns}},
    {"tSYNCH", I::SyncHold,    "VSYNC and HSYNC hold time",  Bound::AtLeast, { 15_ns, unlisted, unlisted}},
    {"tENS",   I::EnableSetup, "DE setup time",              Bound::AtLeast, { 15_ns,    25_ns,    25_ns}},
    {"tENH",   I::EnableHold,  "DE hold time",               Bound::AtLeast, { 15_ns,    25_ns,    25_ns}},
    {"tPDS",   I::DataSetup,   "pixel setup time",           Bound::AtLeast, { 15_ns,    50_ns,    50_ns}},
    {"tPDH",   I::DataHold,    "pixel hold time",            Bound::AtLeast, { 15_ns,    50_ns,    50_ns}},
    {"PWDH",   I::High,        "DOTCLK high time",           Bound::AtLeast, { 15_ns,    60_ns,    60_ns}},
    {"PWDL",   I::Low,         "DOTCLK low time",            Bound::AtLeast, { 15_ns,    60_ns,    60_ns}},
    {"tCYCD",  I::Cycle,       "DOTCLK period",              Bound::AtLeast, {100_ns,   120_ns,   120_ns}},
    {"trgbr, trgbf", I::Slope, "rise and fall time",         Bound::Analog,  { 15_ns,    20_ns,    20_ns}},
};

inline constexpr Limit six_bit_rgb_rows[] = {
    {"tSYNCS", I::SyncSetup,   "VSYNC and HSYNC setup time", Bound::AtLeast, { 15_ns,    25_ns,    35_ns}},
    {"tSYNCH", I::SyncHold,    "VSYNC and HSYNC hold time",  Bound::AtLeast, { 15_ns, unlisted, unlisted}},
    {"tENS",   I::EnableSetup, "DE setup time",              Bound::AtLeast, { 15_ns,    25_ns,    35_ns}},
    {"tENH",   I::EnableHold,  "DE hold time",               Bound::AtLeast, { 15_ns,    25_ns,    35_ns}},
    {"tPDS",   I::DataSetup,   "pixel setup time",           Bound::AtLeast, { 15_ns,    25_ns,    35_ns}},
    {"tPDH",   I::DataHold,    "pixel hold time",            Bound::AtLeast, { 15_ns,    25_ns,    35_ns}},
    {"PWDH",   I::High,        "DOTCLK high time",           Bound::AtLeast, { 15_ns,    25_ns,    35_ns}},
    {"PWDL",   I::Low,         "DOTCLK low time",            Bound::AtLeast, { 15_ns,    25_ns,    35_ns}},
    {"tCYCD",  I::Cycle,       "DOTCLK period",              Bound::AtLeast, {100_ns,    55_ns,    80_ns}},
    {"trgbr, trgbf", I::Slope, "rise and fall time",         Bound::Analog,  { 15_ns,    10_ns,    10_ns}},
};

inline constexpr Limit reset_rows[] = {
    {"tRW", I::ResetPulse, "RESET low time", Bound::AtLeast, {10_us, 10_us, 10_us}},
};
// clang-format on

inline constexpr LimitTable parallel_limits{"st7789v", "8080 bus", columns, parallel_rows};
inline constexpr LimitTable three_line_limits{"st7789v", "3-line SPI", serial_columns,
                                              three_line_rows};
inline constexpr LimitTable four_line_limits{"st7789v", "4-line SPI", serial_columns,
                                             four_line_rows};
inline constexpr LimitTable rgb_limits{"st7789v", "RGB, 16 and 18 bits", columns, rgb_rows};
inline constexpr LimitTable six_bit_rgb_limits{"st7789v", "RGB, 6 bits", columns, six_bit_rgb_rows};
inline constexpr LimitTable reset_limits{"st7789v", "Reset", columns, reset_rows};

}  // namespace lcdsim::st7789v
