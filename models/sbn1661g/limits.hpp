#pragma once

#include <lcdsim/buses/limits.hpp>

namespace lcdsim::sbn1661g {

using I = Interval;

inline constexpr Column columns[] = {
    {"SBN1661G at 4.5-5.5 V", "Midas MC122032C6W sheet, section 7"},
    {"SBN1661G at 2.7-4.5 V", "Midas MC122032C6W sheet, section 7, for 3 V"},
};

inline constexpr Column clock_columns[] = {
    columns[0],
    columns[1],
    {"SED1520 at 4.5-5.5 V",
     "S-MOS SED1520 datasheet 371-1.0 for CL, and the SBN1661G's figures for FR"},
};

// clang-format off
inline constexpr Limit m68_rows[] = {
    {"tAS1",   I::DirectionSetup, "R/W setup time",               Bound::AtLeast, {  20_ns,   40_ns}},
    {"tAS2",   I::AddressSetup,   "A0 setup time",                Bound::AtLeast, {  20_ns,   40_ns}},
    {"tAH1",   I::DirectionHold,  "R/W hold time",                Bound::AtLeast, {  10_ns,   20_ns}},
    {"tAH2",   I::AddressHold,    "A0 hold time",                 Bound::AtLeast, {  10_ns,   20_ns}},
    {"tCYC",   I::Cycle,          "cycle time",                   Bound::AtLeast, {1000_ns, 2000_ns}},
    {"tCYC",   I::ReadCycle,      "cycle time of a read",         Bound::AtLeast, {1000_ns, 2000_ns}},
    {"tEWR",   I::ReadActive,     "E high time of a read",        Bound::AtLeast, { 100_ns,  200_ns}},
    {"tEWW",   I::Active,         "E high time of a write",       Bound::AtLeast, {  80_ns,  160_ns}},
    {"tDS",    I::DataSetup,      "data setup time",              Bound::AtLeast, {  80_ns,  160_ns}},
    {"tDH",    I::DataHold,       "data hold time",               Bound::AtLeast, {  10_ns,   20_ns}},
    {"tACC",   I::Access,         "wait for read data",           Bound::AtLeast, {  90_ns,  180_ns}},
    {"tOH",    I::OutputHold,     "least hold of read data",      Bound::Output,  {  10_ns,   20_ns}},
    {"tOH",    I::Turnaround,     "wait for the read data's end", Bound::AtLeast, {  60_ns,  120_ns}},
    {"tF, tR", I::Slope,          "E rise and fall time",         Bound::Analog,  {  15_ns,   15_ns}},
};

inline constexpr Limit i8080_rows[] = {
    {"tAS",    I::AddressSetup, "A0 and CS setup time",         Bound::AtLeast, {  20_ns,   40_ns}},
    {"tAH",    I::AddressHold,  "A0 and CS hold time",          Bound::AtLeast, {  10_ns,   20_ns}},
    {"tRWPW",  I::Active,       "WR low time",                  Bound::AtLeast, { 200_ns,  400_ns}},
    {"tRWPW",  I::ReadActive,   "RD low time",                  Bound::AtLeast, { 200_ns,  400_ns}},
    {"tCYC",   I::Cycle,        "cycle time",                   Bound::AtLeast, {1000_ns, 2000_ns}},
    {"tCYC",   I::ReadCycle,    "cycle time of a read",         Bound::AtLeast, {1000_ns, 2000_ns}},
    {"tDS",    I::DataSetup,    "data setup time",              Bound::AtLeast, {  80_ns,  160_ns}},
    {"tDH",    I::DataHold,     "data hold time",               Bound::AtLeast, {  10_ns,   20_ns}},
    {"tACC",   I::Access,       "wait for read data",           Bound::AtLeast, {  90_ns,  180_ns}},
    {"tOH",    I::OutputHold,   "least hold of read data",      Bound::Output,  {  10_ns,   20_ns}},
    {"tOH",    I::Turnaround,   "wait for the read data's end", Bound::AtLeast, {  60_ns,  120_ns}},
    {"tF, tR", I::Slope,        "strobe rise and fall time",    Bound::Analog,  {  15_ns,   15_ns}},
};

inline constexpr Limit clock_rows[] = {
    {"tWHCL",      I::High,        "CL high time",          Bound::AtLeast, {  33_us,   65_us,   35_us}},
    {"tWLCL",      I::Low,         "CL low time",           Bound::AtLeast, {  33_us,   65_us,   35_us}},
    {"tDFR-early", I::FrameEarly,  "lead of FR over CL",    Bound::AtMost,  {2000_ns, 3600_ns, 2000_ns}},
    {"tDFR",       I::FrameLate,   "delay of FR after CL",  Bound::AtMost,  {1600_ns, 3600_ns, 1600_ns}},
    {"tDFR",       I::OutputDelay, "delay of a master's FR", Bound::Output, { 360_ns,  600_ns,  360_ns}},
    {"tR, tF",     I::Slope,       "CL rise and fall time", Bound::Analog,  { 120_ns,  220_ns,  120_ns}},
};
// clang-format on

inline constexpr LimitTable m68_limits{"sbn1661g", "68 bus", columns, m68_rows};
inline constexpr LimitTable i8080_limits{"sbn1661g", "8080 bus", columns, i8080_rows};
inline constexpr LimitTable clock_limits{"sbn1661g", "CL and FR", clock_columns, clock_rows};

}  // namespace lcdsim::sbn1661g
