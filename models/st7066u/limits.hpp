#pragma once

#include <lcdsim/buses/limits.hpp>

namespace lcdsim::st7066u {

using I = Interval;

inline constexpr Column columns[] = {
    {"ST7066U at 4.5-5.5 V", "Midas 16x2 module sheet, section 9"},
    {"ST7066U at 2.7-4.5 V", "a transcription of Newhaven's ST7066U module sheets"},
    {"HD44780U at 4.5-5.5 V", "Hitachi HD44780U datasheet"},
    {"HD44780U at 2.7-4.5 V", "Hitachi HD44780U datasheet"},
};

// clang-format off
inline constexpr Limit parallel_rows[] = {
    {"tC",      I::Cycle,        "E cycle time",                 Bound::AtLeast, {1200_ns, 1200_ns, 500_ns, 1000_ns}},
    {"tC",      I::ReadCycle,    "E cycle time of a read",       Bound::AtLeast, {1200_ns, 1200_ns, 500_ns, 1000_ns}},
    {"tPW",     I::Active,       "E high time",                  Bound::AtLeast, { 140_ns,  460_ns, 230_ns,  450_ns}},
    {"tPW",     I::ReadActive,   "E high time of a read",        Bound::AtLeast, { 140_ns,  480_ns, 230_ns,  450_ns}},
    {"tAS",     I::AddressSetup, "RS and R/W setup time",        Bound::AtLeast, {   0_ns,    0_ns,  40_ns,   60_ns}},
    {"tAH",     I::AddressHold,  "RS and R/W hold time",         Bound::AtLeast, {  10_ns,   10_ns,  10_ns,   20_ns}},
    {"tDSW",    I::DataSetup,    "data setup time",              Bound::AtLeast, {  40_ns,   80_ns,  80_ns,  195_ns}},
    {"tH",      I::DataHold,     "data hold time",               Bound::AtLeast, {  10_ns,   10_ns,  10_ns,   10_ns}},
    {"tDDR",    I::Access,       "wait for read data",           Bound::AtLeast, { 100_ns,  320_ns, 160_ns,  360_ns}},
    {"tH-read", I::Turnaround,   "wait for the read data's end", Bound::AtLeast, {  10_ns,   10_ns,   5_ns,    5_ns}},
    {"tR, tF",  I::Slope,        "E rise and fall time",         Bound::Analog,  {  25_ns,   25_ns,  20_ns,   25_ns}},
};
// clang-format on

inline constexpr LimitTable parallel_limits{"st7066u", "Parallel bus", columns, parallel_rows};

}  // namespace lcdsim::st7066u
