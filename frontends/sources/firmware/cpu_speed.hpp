#pragma once

#include <lcdsim/buses/core/names.hpp>

namespace lcdsim::firmware {

/// Which end of its range an instruction's time takes, on a CPU where that is an estimate.
enum class CpuSpeed : std::uint8_t { Fast, Typical, Slow };

constexpr Named<CpuSpeed> cpu_speeds[] = {
    {"fast", CpuSpeed::Fast}, {"typ", CpuSpeed::Typical}, {"slow", CpuSpeed::Slow}};

/// Throws InputError.
inline CpuSpeed cpu_speed_named(std::string_view name) {
  return find_named(cpu_speeds, name, "CPU speed").value;
}

}  // namespace lcdsim::firmware
