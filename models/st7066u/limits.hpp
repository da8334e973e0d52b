#pragma once

#include <lcdsim/buses/checks/dc_limits.hpp>
#include <lcdsim/buses/checks/limits.hpp>

namespace lcdsim::st7066u {

using I = Interval;
using namespace transitions;

inline constexpr Column columns[] = {
    {"ST7066U at 4.5-5.5 V", "Midas 16x2 module sheet, section 9"},
    {"ST7066U at 2.7-4.5 V", "a transcription of Newhaven's ST7066U module sheets"},
    {"HD44780U at 4.5-5.5 V", "Hitachi HD44780U datasheet, page 52"},
    {"HD44780U at 2.7-4.5 V", "Hitachi HD44780U datasheet, page 49"},
};

// clang-format off
inline constexpr Limit parallel_rows[] = {
    {"tC",      I::Cycle,        "E cycle time",                 Bound::AtLeast, {1200_ns, 1200_ns, 500_ns, 1000_ns}, rises(e), rises(e), 58},
    {"tC",      I::ReadCycle,    "E cycle time of a read",       Bound::AtLeast, {1200_ns, 1200_ns, 500_ns, 1000_ns}, rises(e), rises(e), 58},
    {"tPW",     I::Active,       "E high time",                  Bound::AtLeast, { 140_ns,  460_ns, 230_ns,  450_ns}, rises(e), falls(e), 58},
    {"tPW",     I::ReadActive,   "E high time of a read",        Bound::AtLeast, { 140_ns,  480_ns, 230_ns,  450_ns}, rises(e), falls(e), 58},
    {"tAS",     I::AddressSetup, "RS and R/W setup time",        Bound::AtLeast, {   0_ns,    0_ns,  40_ns,   60_ns}, changes(rs | rw), rises(e), 58},
    {"tAH",     I::AddressHold,  "RS and R/W hold time",         Bound::AtLeast, {  10_ns,   10_ns,  10_ns,   20_ns}, falls(e), changes(rs | rw), 58},
    {"tDSW",    I::DataSetup,    "data setup time",              Bound::AtLeast, {  40_ns,   80_ns,  80_ns,  195_ns}, changes(db), falls(e), 58},
    {"tH",      I::DataHold,     "data hold time",               Bound::AtLeast, {  10_ns,   10_ns,  10_ns,   10_ns}, falls(e), changes(db), 58},
    {"tDDR",    I::Access,       "wait for read data",           Bound::AtLeast, { 100_ns,  320_ns, 160_ns,  360_ns}, rises(e), sampled(db), 58},
    {"tH-read", I::Turnaround,   "wait for the read data's end", Bound::AtLeast, {  10_ns,   10_ns,   5_ns,    5_ns}, falls(e), driven(db), 58},
    {"tR, tF",  I::Slope,        "E rise and fall time",         Bound::Analog,  {  25_ns,   25_ns,  20_ns,   25_ns}, changes(e), {}, 58},
};

inline constexpr Limit power_rows[] = {
    {"tOFF", I::PowerOff, "time without supply", Bound::AtLeast, {unlisted, unlisted, 1_ms, 1_ms}, falls(vdd), rises(vdd), 59},
};
// clang-format on

inline constexpr Column power_columns[] = {columns[0],
                                           columns[1],
                                           {columns[2].heading, "Hitachi HD44780U datasheet"},
                                           {columns[3].heading, "Hitachi HD44780U datasheet"}};

constexpr std::string_view datasheet = "HD44780U datasheet";
inline constexpr LimitTable parallel_limits{"st7066u", "Parallel bus", columns, parallel_rows,
                                            datasheet};
inline constexpr LimitTable power_limits{"st7066u", "Supply", power_columns, power_rows, datasheet};

// clang-format off
inline constexpr DcLimits dc_limits[] = {
    {DcLimits::Module, "st7066u", 4.5_V, "Midas 16x2 module", vdd_times(0.7), 0.6_V,  0.0_V,  vdd_plus(0),   3.9_V,           {-20_C, 70_C}, "Midas 16x2 module sheet, sections 12 and 13", SupplyRange{-0.3_V, 13.0_V}},
    {DcLimits::Chip,   "st7066u", 2.7_V, "ST7066U",           2.2_V,          0.6_V,  -0.3_V, vdd_plus(0.3), 2.4_V,           {-20_C, 70_C}, "Sitronix ST7066 datasheet V1.2, page 23", SupplyRange{-0.3_V, 13.0_V}},
    {DcLimits::Chip,   "hd44780", 4.5_V, "HD44780U",          2.2_V,          0.6_V,  -0.3_V, vdd_plus(0.3), 2.4_V,           {-30_C, 75_C}, "Hitachi HD44780U datasheet, pages 47 and 51", SupplyRange{-0.3_V, 13.0_V}},
    {DcLimits::Chip,   "hd44780", 2.7_V, "HD44780U",          vdd_times(0.7), 0.55_V, -0.3_V, vdd_plus(0.3), vdd_times(0.75), {-30_C, 75_C}, "Hitachi HD44780U datasheet, pages 47 and 48", SupplyRange{-0.3_V, 13.0_V}},
};
// clang-format on

}  // namespace lcdsim::st7066u
