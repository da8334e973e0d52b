#pragma once

#include <lcdsim/buses/checks/dc_limits.hpp>
#include <lcdsim/buses/checks/limits.hpp>

namespace lcdsim::rw1063 {

using I = Interval;
using namespace transitions;

inline constexpr Column columns[] = {
    {"RW1063 at 4.5-5.5 V", "RockWorks RW1063-0A-001 datasheet"},
    {"RW1063 at 2.7-4.5 V", "RockWorks RW1063-0A-001 datasheet"},
};

// clang-format off
inline constexpr Limit spi_rows[] = {
    {"tSCYC",  I::Cycle,        "SCL period",             Bound::AtLeast, {480_ns, 640_ns}, falls(scl), falls(scl), 38},
    {"tSHW",   I::High,         "SCL high time",          Bound::AtLeast, {240_ns, 320_ns}, rises(scl), falls(scl), 38},
    {"tSLW",   I::Low,          "SCL low time",           Bound::AtLeast, {240_ns, 320_ns}, falls(scl), rises(scl), 38},
    {"tSAS",   I::AddressSetup, "RS setup time",          Bound::AtLeast, { 80_ns, 120_ns}, changes(rs), rises(scl), 38},
    {"tSAH",   I::AddressHold,  "RS hold time",           Bound::AtLeast, { 40_ns,  80_ns}, rises(scl), changes(rs), 38},
    {"tSDS",   I::DataSetup,    "data setup time",        Bound::AtLeast, { 40_ns, 160_ns}, changes(sda), rises(scl), 38},
    {"tSDH",   I::DataHold,     "data hold time",         Bound::AtLeast, { 40_ns,  80_ns}, rises(scl), changes(sda), 38},
    {"tCSS",   I::SelectSetup,  "CS setup time",          Bound::AtLeast, { 20_ns, 160_ns}, falls(cs), rises(scl), 38},
    {"tCSH",   I::SelectHold,   "CS hold time",           Bound::AtLeast, {160_ns, 240_ns}, rises(scl), rises(cs), 38},
    {"tr, tf", I::Slope,        "SCL rise and fall time", Bound::Analog,  { 25_ns,  25_ns}, changes(scl), {}, 38},
};

inline constexpr Limit i2c_rows[] = {
    {"fSCL",    I::Cycle,      "SCL period",                Bound::AtLeast, {2500_ns, 2500_ns}, rises(scl), rises(scl), 40},
    {"tLOW",    I::Low,        "SCL low time",              Bound::AtLeast, {1300_ns, 1300_ns}, falls(scl), rises(scl), 40},
    {"tHIGH",   I::High,       "SCL high time",             Bound::AtLeast, { 600_ns,  600_ns}, rises(scl), falls(scl), 40},
    {"tSU-DAT", I::DataSetup,  "data setup time",           Bound::AtLeast, {  80_ns,  180_ns}, changes(sda), rises(scl), 40},
    {"tHD-DAT", I::LatestData, "data hold time",            Bound::AtMost,  { 900_ns,  900_ns}, falls(scl), changes(sda), 40},
    {"tSU-STA", I::StartSetup, "repeated START setup time", Bound::AtLeast, { 600_ns,  600_ns}, rises(scl), i2c_start, 40},
    {"tHD-STA", I::StartHold,  "START hold time",           Bound::AtLeast, { 600_ns,  600_ns}, i2c_start, falls(scl), 40},
    {"tSU-STO", I::StopSetup,  "STOP setup time",           Bound::AtLeast, { 600_ns,  600_ns}, rises(scl), i2c_stop, 40},
    {"tBUF",    I::BusFree,    "bus free time",             Bound::AtLeast, {1300_ns, 1300_ns}, i2c_stop, i2c_start, 40},
    {"tr, tf",  I::Slope,      "rise and fall time",        Bound::Analog,  { 300_ns,  300_ns}, changes(scl | sda), {}, 40},
};

inline constexpr Limit parallel_rows[] = {
    {"tC",      I::Cycle,        "E cycle time",                 Bound::AtLeast, {500_ns, 1000_ns}, rises(e), rises(e), 34},
    {"tC",      I::ReadCycle,    "E cycle time of a read",       Bound::AtLeast, {500_ns, 1000_ns}, rises(e), rises(e), 34},
    {"tPW",     I::Active,       "E high time",                  Bound::AtLeast, {230_ns,  450_ns}, rises(e), falls(e), 34},
    {"tPW",     I::ReadActive,   "E high time of a read",        Bound::AtLeast, {230_ns,  450_ns}, rises(e), falls(e), 34},
    {"tAS",     I::AddressSetup, "RS and R/W setup time",        Bound::AtLeast, { 40_ns,   60_ns}, changes(rs | rw), rises(e), 34},
    {"tAH",     I::AddressHold,  "RS and R/W hold time",         Bound::AtLeast, { 10_ns,   20_ns}, falls(e), changes(rs | rw), 34},
    {"tDSW",    I::DataSetup,    "data setup time",              Bound::AtLeast, { 80_ns,  195_ns}, changes(db), falls(e), 34},
    {"tH",      I::DataHold,     "data hold time",               Bound::AtLeast, { 10_ns,   10_ns}, falls(e), changes(db), 34},
    {"tDDR",    I::Access,       "wait for read data",           Bound::AtLeast, {120_ns,  360_ns}, rises(e), sampled(db), 34},
    {"tH-read", I::Turnaround,   "wait for the read data's end", Bound::AtLeast, {  5_ns,    5_ns}, falls(e), driven(db), 34},
    {"tR, tF",  I::Slope,        "E rise and fall time",         Bound::Analog,  { 20_ns,   25_ns}, changes(e), {}, 34},
};

inline constexpr Limit power_rows[] = {
    {"tOFF", I::PowerOff, "time without supply", Bound::AtLeast, {1_ms, 1_ms}, falls(vdd), rises(vdd), 35},
};
// clang-format on

constexpr std::string_view datasheet = "RW1063-0A-001 datasheet";
inline constexpr LimitTable spi_limits{"rw1063", "SPI", columns, spi_rows, datasheet, "SPI clock"};
inline constexpr LimitTable i2c_limits{"rw1063", "I2C", columns, i2c_rows, datasheet, "I2C clock"};
inline constexpr LimitTable parallel_limits{"rw1063", "Parallel bus", columns, parallel_rows,
                                            datasheet};
inline constexpr LimitTable power_limits{"rw1063", "Supply", columns, power_rows, datasheet};

// clang-format off
inline constexpr DcLimits dc_limits[] = {
    {DcLimits::Module, "rw1063", 4.5_V, "MC20805A6W", vdd_times(0.7), vdd_times(0.3), -0.3_V, vdd_plus(0.3), {},              {-20_C, 70_C}, "Midas MC20805A6W sheet, sections 4 and 5", SupplyRange{-0.3_V, 7.0_V}},
    {DcLimits::Chip,   "",       4.5_V, "RW1063",     2.5_V,          0.55_V,         -0.3_V, vdd_plus(0.3), 3.9_V,           {-40_C, 90_C}, "RockWorks RW1063-0A-001 datasheet, pages 41 and 42", SupplyRange{-0.3_V, 7.0_V}},
    {DcLimits::Chip,   "",       2.7_V, "RW1063",     vdd_times(0.7), 0.6_V,          -0.3_V, vdd_plus(0.3), vdd_times(0.75), {-40_C, 90_C}, "RockWorks RW1063-0A-001 datasheet, page 41", SupplyRange{-0.3_V, 7.0_V}},
};
// clang-format on

}  // namespace lcdsim::rw1063
