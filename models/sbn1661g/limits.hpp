#pragma once

#include <lcdsim/buses/checks/dc_limits.hpp>
#include <lcdsim/buses/checks/limits.hpp>

namespace lcdsim::sbn1661g {

using I = Interval;
using namespace transitions;

constexpr PinSet selects = Pin::CS1 | Pin::CS2, cl = Pin::CL, fr = Pin::FR;

inline constexpr Column columns[] = {
    {"SBN1661G at 4.5-5.5 V", "Midas MC122032C6W sheet, section 7"},
    {"SBN1661G at 2.7-4.5 V", "Midas MC122032C6W sheet, section 7, for 3 V"},
};

inline constexpr Column clock_columns[] = {
    columns[0],
    columns[1],
    {"SED1520 at 4.5-5.5 V", "S-MOS SED1520 datasheet 371-1.0, page 37"},
    {"SED1520 at 2.7-4.5 V", "the same, doubled as its note says"},
};

// clang-format off
inline constexpr Limit m68_rows[] = {
    {"tAS1",   I::DirectionSetup, "R/W setup time",               Bound::AtLeast, {  20_ns,   40_ns}, changes(rw), rises(e), 40},
    {"tAS2",   I::AddressSetup,   "A0 setup time",                Bound::AtLeast, {  20_ns,   40_ns}, changes(a0), rises(e), 40},
    {"tAH1",   I::DirectionHold,  "R/W hold time",                Bound::AtLeast, {  10_ns,   20_ns}, falls(e), changes(rw), 40},
    {"tAH2",   I::AddressHold,    "A0 hold time",                 Bound::AtLeast, {  10_ns,   20_ns}, falls(e), changes(a0), 40},
    {"tCYC",   I::Cycle,          "cycle time",                   Bound::AtLeast, {1000_ns, 2000_ns}, falls(e), falls(e), 40},
    {"tCYC",   I::ReadCycle,      "cycle time of a read",         Bound::AtLeast, {1000_ns, 2000_ns}, falls(e), falls(e), 40},
    {"tEWR",   I::ReadActive,     "E high time of a read",        Bound::AtLeast, { 100_ns,  200_ns}, rises(e), falls(e), 40},
    {"tEWW",   I::Active,         "E high time of a write",       Bound::AtLeast, {  80_ns,  160_ns}, rises(e), falls(e), 40},
    {"tDS",    I::DataSetup,      "data setup time",              Bound::AtLeast, {  80_ns,  160_ns}, changes(db), falls(e), 40},
    {"tDH",    I::DataHold,       "data hold time",               Bound::AtLeast, {  10_ns,   20_ns}, falls(e), changes(db), 40},
    {"tACC",   I::Access,         "wait for read data",           Bound::AtLeast, {  90_ns,  180_ns}, rises(e), sampled(db), 40},
    {"tOH",    I::OutputHold,     "minimum hold of read data",      Bound::Output,  {  10_ns,   20_ns}, falls(e), released(db), 40},
    {"tOH",    I::Turnaround,     "wait for the read data's end", Bound::AtLeast, {  60_ns,  120_ns}, falls(e), driven(db), 40},
    {"tF, tR", I::Slope,          "E rise and fall time",         Bound::Analog,  {  15_ns,   15_ns}, changes(Pin::E1 | Pin::E2), {}, 40},
};

inline constexpr Limit i8080_rows[] = {
    {"tAS",    I::AddressSetup, "A0 and CS setup time",         Bound::AtLeast, {  20_ns,   40_ns}, changes(a0 | selects), falls(wr | rd), 38},
    {"tAH",    I::AddressHold,  "A0 and CS hold time",          Bound::AtLeast, {  10_ns,   20_ns}, rises(wr | rd), changes(a0 | selects), 38},
    {"tRWPW",  I::Active,       "WR low time",                  Bound::AtLeast, { 200_ns,  400_ns}, falls(wr), rises(wr), 38},
    {"tRWPW",  I::ReadActive,   "RD low time",                  Bound::AtLeast, { 200_ns,  400_ns}, falls(rd), rises(rd), 38},
    {"tCYC",   I::Cycle,        "cycle time",                   Bound::AtLeast, {1000_ns, 2000_ns}, falls(wr), falls(wr | rd), 38},
    {"tCYC",   I::ReadCycle,    "cycle time of a read",         Bound::AtLeast, {1000_ns, 2000_ns}, falls(rd), falls(wr | rd), 38},
    {"tDS",    I::DataSetup,    "data setup time",              Bound::AtLeast, {  80_ns,  160_ns}, changes(db), rises(wr), 38},
    {"tDH",    I::DataHold,     "data hold time",               Bound::AtLeast, {  10_ns,   20_ns}, rises(wr), changes(db), 38},
    {"tACC",   I::Access,       "wait for read data",           Bound::AtLeast, {  90_ns,  180_ns}, falls(rd), sampled(db), 38},
    {"tOH",    I::OutputHold,   "minimum hold of read data",      Bound::Output,  {  10_ns,   20_ns}, rises(rd), released(db), 38},
    {"tOH",    I::Turnaround,   "wait for the read data's end", Bound::AtLeast, {  60_ns,  120_ns}, rises(rd), driven(db), 38},
    {"tF, tR", I::Slope,        "strobe rise and fall time",    Bound::Analog,  {  15_ns,   15_ns}, changes(wr | rd), {}, 38},
};

inline constexpr Limit clock_rows[] = {
    {"tWHCL",      I::High,        "CL high time",           Bound::AtLeast, {  33_us,   65_us,   35_us,   70_us}, rises(cl), falls(cl), 37},
    {"tWLCL",      I::Low,         "CL low time",            Bound::AtLeast, {  33_us,   65_us,   35_us,   70_us}, falls(cl), rises(cl), 37},
    {"tDFR-early", I::FrameEarly,  "lead of FR over CL",     Bound::AtMost,  {2000_ns, 3600_ns, 2000_ns, 4000_ns}, changes(fr), rises(cl), 37},
    {"tDFR",       I::FrameLate,   "delay of FR after CL",   Bound::AtMost,  {1600_ns, 3600_ns, 2000_ns, 4000_ns}, rises(cl), changes(fr), 37},
    {"tDFR",       I::OutputDelay, "delay of a master's FR", Bound::Output,  { 360_ns,  600_ns,  400_ns,  800_ns}, rises(cl), output(fr), 37},
    {"tR, tF",     I::Slope,       "CL rise and fall time",  Bound::Analog,  { 120_ns,  220_ns,  150_ns,  300_ns}, changes(cl), {}, 37},
};
// clang-format on

constexpr std::string_view datasheet = "SBN1661G datasheet v4";
inline constexpr LimitTable m68_limits{"sbn1661g", "68 bus", columns, m68_rows, datasheet};
inline constexpr LimitTable i8080_limits{"sbn1661g", "8080 bus", columns, i8080_rows, datasheet};
inline constexpr LimitTable clock_limits{"sbn1661g", "CL and FR", clock_columns, clock_rows,
                                         datasheet};

// clang-format off
inline constexpr DcLimits dc_limits[] = {
    {DcLimits::Module, "sbn1661g", 4.5_V, "MC122032C6W", 2.0_V,          0.8_V, 0.0_V,  vdd_plus(0),   2.7_V,          {-20_C, 70_C}, "Midas MC122032C6W sheet, sections 9 and 10", SupplyRange{0.0_V, 10.0_V}},
    {DcLimits::Chip,   "sbn1661g", 4.5_V, "SBN1661G",    vdd_plus(-2.2), 0.8_V, -0.3_V, vdd_plus(0.3), vdd_plus(-0.3), {-40_C, 85_C}, "Avant SBN1661G datasheet v4, pages 35 and 36", SupplyRange{0.0_V, 13.0_V}},
    {DcLimits::Chip,   "sbn1661g", 2.7_V, "SBN1661G",    2.0_V,          0.8_V, -0.3_V, vdd_plus(0.3), vdd_plus(-0.3), {-40_C, 85_C}, "Avant SBN1661G datasheet v4, pages 35 and 36, with the SED1520's VIH", SupplyRange{0.0_V, 13.0_V}},
    {DcLimits::Chip,   "sed1520",  2.7_V, "SED1520",     2.0_V,          0.8_V, -0.3_V, vdd_plus(0.3), 2.4_V,          {-30_C, 85_C}, "S-MOS SED1520 datasheet 371-1.0, pages 31 and 32", SupplyRange{-0.3_V, 16.5_V}},
};
// clang-format on

}  // namespace lcdsim::sbn1661g
