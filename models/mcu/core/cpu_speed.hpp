#pragma once

#include <lcdsim/buses/core/names.hpp>

namespace lcdsim::mcu {

/// Which end of its range an instruction's time takes, on a CPU where that is an estimate.
enum class CpuSpeed : std::uint8_t { Fast, Typical, Slow };

constexpr Named<CpuSpeed> cpu_speeds[] = {
    {"fast", CpuSpeed::Fast}, {"typ", CpuSpeed::Typical}, {"slow", CpuSpeed::Slow}};

}  // namespace lcdsim::mcu
