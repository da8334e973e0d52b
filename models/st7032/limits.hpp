#pragma once

#include <lcdsim/buses/limits.hpp>

namespace lcdsim::st7032 {

using I = Interval;

inline constexpr Column columns[] = {
    {"ST7032 at 4.5-5.5 V", "Sitronix ST7032 datasheet V1.4"},
    {"ST7032 at 2.7-4.5 V", "Sitronix ST7032 datasheet V1.4"},
};

// clang-format off
inline constexpr Limit i2c_rows[] = {
    {"fSCL",    I::Cycle,      "SCL period",                Bound::AtLeast, {2500_ns, 2500_ns}},
    {"tLOW",    I::Low,        "SCL low time",              Bound::AtLeast, {1300_ns, 1300_ns}},
    {"tHIGH",   I::High,       "SCL high time",             Bound::AtLeast, { 600_ns,  600_ns}},
    {"tSU-DAT", I::DataSetup,  "data setup time",           Bound::AtLeast, { 100_ns,  180_ns}},
    {"tHD-DAT", I::LatestData, "data hold time",            Bound::AtMost,  { 900_ns,  900_ns}},
    {"tSU-STA", I::StartSetup, "repeated START setup time", Bound::AtLeast, { 600_ns,  600_ns}},
    {"tHD-STA", I::StartHold,  "START hold time",           Bound::AtLeast, { 600_ns,  600_ns}},
    {"tSU-STO", I::StopSetup,  "STOP setup time",           Bound::AtLeast, { 600_ns,  600_ns}},
    {"tBUF",    I::BusFree,    "bus free time",             Bound::AtLeast, {1300_ns, 1300_ns}},
    {"tr, tf",  I::Slope,      "rise and fall time",        Bound::Analog,  { 300_ns,  300_ns}},
};

inline constexpr Limit spi_rows[] = {
    {"tSCYC",  I::Cycle,        "SCL period",             Bound::AtLeast, {100_ns, 200_ns}},
    {"tSHW",   I::High,         "SCL high time",          Bound::AtLeast, { 20_ns,  20_ns}},
    {"tSLW",   I::Low,          "SCL low time",           Bound::AtLeast, {120_ns, 160_ns}},
    {"tSAS",   I::AddressSetup, "RS setup time",          Bound::AtLeast, { 10_ns,  10_ns}},
    {"tSAH",   I::AddressHold,  "RS hold time",           Bound::AtLeast, {150_ns, 250_ns}},
    {"tSDS",   I::DataSetup,    "data setup time",        Bound::AtLeast, { 10_ns,  10_ns}},
    {"tSDH",   I::DataHold,     "data hold time",         Bound::AtLeast, { 20_ns,  10_ns}},
    {"tCSS",   I::SelectSetup,  "CS setup time",          Bound::AtLeast, { 20_ns,  20_ns}},
    {"tCSH",   I::SelectHold,   "CS hold time",           Bound::AtLeast, {200_ns, 350_ns}},
    {"tr, tf", I::Slope,        "SCL rise and fall time", Bound::Analog,  { 20_ns,  20_ns}},
};

inline constexpr Limit parallel_rows[] = {
    {"tCYC",   I::Cycle,        "E cycle time",                 Bound::AtLeast, {280_ns, 400_ns}},
    {"tCYC",   I::ReadCycle,    "E cycle time of a read",       Bound::AtLeast, {280_ns, 400_ns}},
    {"tEWH",   I::Active,       "E high time",                  Bound::AtLeast, {120_ns, 200_ns}},
    {"tEWH",   I::ReadActive,   "E high time of a read",        Bound::AtLeast, {120_ns, 200_ns}},
    {"tEWL",   I::Idle,         "E low time",                   Bound::AtLeast, {130_ns, 150_ns}},
    {"tEWL",   I::ReadIdle,     "E low time before a read",     Bound::AtLeast, {130_ns, 150_ns}},
    {"tAW",    I::AddressSetup, "RS, R/W and CS setup time",    Bound::AtLeast, { 20_ns,  20_ns}},
    {"tAH",    I::AddressHold,  "RS, R/W and CS hold time",     Bound::AtLeast, { 20_ns,  20_ns}},
    {"tDS",    I::DataSetup,    "data setup time",              Bound::AtLeast, { 80_ns, 100_ns}},
    {"tDH",    I::DataHold,     "data hold time",               Bound::AtLeast, { 20_ns,  40_ns}},
    {"tACC",   I::Access,       "wait for read data",           Bound::AtLeast, {400_ns, 500_ns}},
    {"tOH",    I::Turnaround,   "wait for the read data's end", Bound::AtLeast, {150_ns, 300_ns}},
    {"tr, tf", I::Slope,        "E rise and fall time",         Bound::Analog,  { 20_ns,  20_ns}},
};

inline constexpr Limit reset_rows[] = {
    {"tRW", I::ResetPulse, "RESET low time",  Bound::AtLeast, {100_us, 100_us}},
    {"tf",  I::Slope,      "RESET fall time", Bound::Analog,  {100_ns, 100_ns}},
};
// clang-format on

inline constexpr LimitTable i2c_limits{"st7032", "I2C", columns, i2c_rows};
inline constexpr LimitTable spi_limits{"st7032", "SPI", columns, spi_rows};
inline constexpr LimitTable parallel_limits{"st7032", "Parallel bus", columns, parallel_rows};
inline constexpr LimitTable reset_limits{"st7032", "Reset", columns, reset_rows};

}  // namespace lcdsim::st7032
