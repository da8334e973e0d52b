#pragma once

#include <lcdsim/buses/checks/dc_limits.hpp>
#include <lcdsim/buses/checks/limits.hpp>

namespace lcdsim::st7032 {

using I = Interval;
using namespace transitions;

inline constexpr Column columns[] = {
    {"ST7032 at 4.5-5.5 V", "Sitronix ST7032 datasheet V1.4"},
    {"ST7032 at 2.7-4.5 V", "Sitronix ST7032 datasheet V1.4"},
};

// clang-format off
inline constexpr Limit i2c_rows[] = {
    {"fSCL",    I::Cycle,      "SCL period",                Bound::AtLeast, {2500_ns, 2500_ns}, rises(scl), rises(scl), 46},
    {"tLOW",    I::Low,        "SCL low time",              Bound::AtLeast, {1300_ns, 1300_ns}, falls(scl), rises(scl), 46},
    {"tHIGH",   I::High,       "SCL high time",             Bound::AtLeast, { 600_ns,  600_ns}, rises(scl), falls(scl), 46},
    {"tSU-DAT", I::DataSetup,  "data setup time",           Bound::AtLeast, { 100_ns,  180_ns}, changes(sda), rises(scl), 46},
    {"tHD-DAT", I::LatestData, "data hold time",            Bound::AtMost,  { 900_ns,  900_ns}, falls(scl), changes(sda), 46},
    {"tSU-STA", I::StartSetup, "repeated START setup time", Bound::AtLeast, { 600_ns,  600_ns}, rises(scl), i2c_start, 46},
    {"tHD-STA", I::StartHold,  "START hold time",           Bound::AtLeast, { 600_ns,  600_ns}, i2c_start, falls(scl), 46},
    {"tSU-STO", I::StopSetup,  "STOP setup time",           Bound::AtLeast, { 600_ns,  600_ns}, rises(scl), i2c_stop, 46},
    {"tBUF",    I::BusFree,    "bus free time",             Bound::AtLeast, {1300_ns, 1300_ns}, i2c_stop, i2c_start, 46},
    {"tr, tf",  I::Slope,      "rise and fall time",        Bound::Analog,  { 300_ns,  300_ns}, changes(scl | sda), {}, 46},
};

inline constexpr Limit spi_rows[] = {
    {"tSCYC",  I::Cycle,        "SCL period",             Bound::AtLeast, {100_ns, 200_ns}, falls(scl), falls(scl), 45},
    {"tSHW",   I::High,         "SCL high time",          Bound::AtLeast, { 20_ns,  20_ns}, rises(scl), falls(scl), 45},
    {"tSLW",   I::Low,          "SCL low time",           Bound::AtLeast, {120_ns, 160_ns}, falls(scl), rises(scl), 45},
    {"tSAS",   I::AddressSetup, "RS setup time",          Bound::AtLeast, { 10_ns,  10_ns}, changes(rs), rises(scl), 45},
    {"tSAH",   I::AddressHold,  "RS hold time",           Bound::AtLeast, {150_ns, 250_ns}, rises(scl), changes(rs), 45},
    {"tSDS",   I::DataSetup,    "data setup time",        Bound::AtLeast, { 10_ns,  10_ns}, changes(sda), rises(scl), 45},
    {"tSDH",   I::DataHold,     "data hold time",         Bound::AtLeast, { 20_ns,  10_ns}, rises(scl), changes(sda), 45},
    {"tCSS",   I::SelectSetup,  "CS setup time",          Bound::AtLeast, { 20_ns,  20_ns}, falls(cs), rises(scl), 45},
    {"tCSH",   I::SelectHold,   "CS hold time",           Bound::AtLeast, {200_ns, 350_ns}, rises(scl), rises(cs), 45},
    {"tr, tf", I::Slope,        "SCL rise and fall time", Bound::Analog,  { 20_ns,  20_ns}, changes(scl), {}, 45},
};

inline constexpr Limit parallel_rows[] = {
    {"tCYC",   I::Cycle,        "E cycle time",                 Bound::AtLeast, {280_ns, 400_ns}, rises(e), rises(e), 44},
    {"tCYC",   I::ReadCycle,    "E cycle time of a read",       Bound::AtLeast, {280_ns, 400_ns}, rises(e), rises(e), 44},
    {"tEWH",   I::Active,       "E high time",                  Bound::AtLeast, {120_ns, 200_ns}, rises(e), falls(e), 44},
    {"tEWH",   I::ReadActive,   "E high time of a read",        Bound::AtLeast, {120_ns, 200_ns}, rises(e), falls(e), 44},
    {"tEWL",   I::Idle,         "E low time",                   Bound::AtLeast, {130_ns, 150_ns}, falls(e), rises(e), 44},
    {"tEWL",   I::ReadIdle,     "E low time after a read",      Bound::AtLeast, {130_ns, 150_ns}, falls(e), rises(e), 44},
    {"tAW",    I::AddressSetup, "RS and R/W setup time",        Bound::AtLeast, { 20_ns,  20_ns}, changes(rs | rw), rises(e), 44},
    {"tAH",    I::AddressHold,  "RS and R/W hold time",         Bound::AtLeast, { 20_ns,  20_ns}, falls(e), changes(rs | rw), 44},
    {"tDS",    I::DataSetup,    "data setup time",              Bound::AtLeast, { 80_ns, 100_ns}, changes(db), falls(e), 44},
    {"tDH",    I::DataHold,     "data hold time",               Bound::AtLeast, { 20_ns,  40_ns}, falls(e), changes(db), 44},
    {"tACC",   I::Access,       "wait for read data",           Bound::AtLeast, {400_ns, 500_ns}, rises(e), sampled(db), 44},
    {"tOH",    I::Turnaround,   "wait for the read data's end", Bound::AtLeast, {150_ns, 300_ns}, falls(e), driven(db), 44},
    {"tr, tf", I::Slope,        "E rise and fall time",         Bound::Analog,  { 20_ns,  20_ns}, changes(e), {}, 44},
};

inline constexpr Limit reset_rows[] = {
    {"tRW", I::ResetPulse, "RESET low time",  Bound::AtLeast, {100_us, 100_us}, falls(Pin::RESET), rises(Pin::RESET), 47},
    {"tf",  I::Slope,      "RESET fall time", Bound::Analog,  {100_ns, 100_ns}, falls(Pin::RESET), {}, 47},
};

inline constexpr Limit power_rows[] = {
    {"tOFF", I::PowerOff, "time without supply", Bound::AtLeast, {1_ms, 1_ms}, falls(vdd), rises(vdd), 47},
};
// clang-format on

constexpr std::string_view datasheet = "ST7032 datasheet V1.4";
inline constexpr LimitTable i2c_limits{"st7032", "I2C", columns, i2c_rows, datasheet, "I2C clock"};
inline constexpr LimitTable spi_limits{"st7032", "SPI", columns, spi_rows, datasheet, "SPI clock"};
inline constexpr LimitTable parallel_limits{"st7032", "Parallel bus", columns, parallel_rows,
                                            datasheet};
inline constexpr LimitTable reset_limits{"st7032", "Reset", columns, reset_rows, datasheet};
inline constexpr LimitTable power_limits{"st7032", "Supply", columns, power_rows, datasheet};

constexpr Limits column_at(Voltage supply, const LimitTable& table) {
  return {&table, supply.volts >= 4.5 ? 0U : 1U};
}

// clang-format off
inline constexpr DcLimits dc_limits[] = {
    {DcLimits::Module, "st7032", 3.0_V, "MCCOG21605C6W", vdd_times(0.7), vdd_times(0.2), -0.3_V, vdd_plus(0.3), vdd_times(0.8),  {-20_C, 70_C}, "Midas MCCOG21605C6W sheet, sections 9 and 10", SupplyRange{-0.3_V, 7.0_V}},
    {DcLimits::Chip,   "",       4.5_V, "ST7032",        2.7_V,          0.8_V,          -0.3_V, vdd_plus(0.3), 3.8_V,           {-30_C, 85_C}, "Sitronix ST7032 datasheet V1.4, pages 48 and 49", SupplyRange{-0.3_V, 7.0_V}},
    {DcLimits::Chip,   "",       2.7_V, "ST7032",        1.9_V,          0.8_V,          -0.3_V, vdd_plus(0.3), vdd_times(0.75), {-30_C, 85_C}, "Sitronix ST7032 datasheet V1.4, page 48", SupplyRange{-0.3_V, 7.0_V}},
};
// clang-format on

}  // namespace lcdsim::st7032
