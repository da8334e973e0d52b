#pragma once

#include <lcdsim/buses/limits.hpp>

namespace lcdsim::rw1063 {

using I = Interval;

inline constexpr Column columns[] = {
    {"RW1063 at 4.5-5.5 V", "RockWorks RW1063-0A-001 datasheet"},
    {"RW1063 at 2.7-4.5 V", "RockWorks RW1063-0A-001 datasheet"},
};

// clang-format off
inline constexpr Limit spi_rows[] = {
    {"tSCYC",  I::Cycle,        "SCL period",             Bound::AtLeast, {480_ns, 640_ns}},
    {"tSHW",   I::High,         "SCL high time",          Bound::AtLeast, {240_ns, 320_ns}},
    {"tSLW",   I::Low,          "SCL low time",           Bound::AtLeast, {240_ns, 320_ns}},
    {"tSAS",   I::AddressSetup, "RS setup time",          Bound::AtLeast, { 80_ns, 120_ns}},
    {"tSAH",   I::AddressHold,  "RS hold time",           Bound::AtLeast, { 40_ns,  80_ns}},
    {"tSDS",   I::DataSetup,    "data setup time",        Bound::AtLeast, { 40_ns, 160_ns}},
    {"tSDH",   I::DataHold,     "data hold time",         Bound::AtLeast, { 40_ns,  80_ns}},
    {"tCSS",   I::SelectSetup,  "CS setup time",          Bound::AtLeast, { 20_ns, 160_ns}},
    {"tCSH",   I::SelectHold,   "CS hold time",           Bound::AtLeast, {160_ns, 240_ns}},
    {"tr, tf", I::Slope,        "SCL rise and fall time", Bound::Analog,  { 25_ns,  25_ns}},
};

inline constexpr Limit i2c_rows[] = {
    {"fSCL",    I::Cycle,      "SCL period",                Bound::AtLeast, {2500_ns, 2500_ns}},
    {"tLOW",    I::Low,        "SCL low time",              Bound::AtLeast, {1300_ns, 1300_ns}},
    {"tHIGH",   I::High,       "SCL high time",             Bound::AtLeast, { 600_ns,  600_ns}},
    {"tSU-DAT", I::DataSetup,  "data setup time",           Bound::AtLeast, {  80_ns,  180_ns}},
    {"tHD-DAT", I::LatestData, "data hold time",            Bound::AtMost,  { 900_ns,  900_ns}},
    {"tSU-STA", I::StartSetup, "repeated START setup time", Bound::AtLeast, { 600_ns,  600_ns}},
    {"tHD-STA", I::StartHold,  "START hold time",           Bound::AtLeast, { 600_ns,  600_ns}},
    {"tSU-STO", I::StopSetup,  "STOP setup time",           Bound::AtLeast, { 600_ns,  600_ns}},
    {"tBUF",    I::BusFree,    "bus free time",             Bound::AtLeast, {1300_ns, 1300_ns}},
    {"tr, tf",  I::Slope,      "rise and fall time",        Bound::Analog,  { 300_ns,  300_ns}},
};

inline constexpr Limit parallel_rows[] = {
    {"tC",      I::Cycle,        "E cycle time",                 Bound::AtLeast, {500_ns, 1000_ns}},
    {"tC",      I::ReadCycle,    "E cycle time of a read",       Bound::AtLeast, {500_ns, 1000_ns}},
    {"tPW",     I::Active,       "E high time",                  Bound::AtLeast, {230_ns,  450_ns}},
    {"tPW",     I::ReadActive,   "E high time of a read",        Bound::AtLeast, {230_ns,  450_ns}},
    {"tAS",     I::AddressSetup, "RS and R/W setup time",        Bound::AtLeast, { 40_ns,   60_ns}},
    {"tAH",     I::AddressHold,  "RS and R/W hold time",         Bound::AtLeast, { 10_ns,   20_ns}},
    {"tDSW",    I::DataSetup,    "data setup time",              Bound::AtLeast, { 80_ns,  195_ns}},
    {"tH",      I::DataHold,     "data hold time",               Bound::AtLeast, { 10_ns,   10_ns}},
    {"tDDR",    I::Access,       "wait for read data",           Bound::AtLeast, {120_ns,  360_ns}},
    {"tH-read", I::Turnaround,   "wait for the read data's end", Bound::AtLeast, {  5_ns,    5_ns}},
    {"tR, tF",  I::Slope,        "E rise and fall time",         Bound::Analog,  { 20_ns,   25_ns}},
};
// clang-format on

inline constexpr LimitTable spi_limits{"rw1063", "SPI", columns, spi_rows};
inline constexpr LimitTable i2c_limits{"rw1063", "I2C", columns, i2c_rows};
inline constexpr LimitTable parallel_limits{"rw1063", "Parallel bus", columns, parallel_rows};

}  // namespace lcdsim::rw1063
