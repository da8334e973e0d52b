#pragma once

#include <lcdsim/models/mcu/core/scheduler.hpp>

#include "cpu.hpp"

namespace lcdsim::mcu::avr {

struct Cause {
  CpuState state;
  Cycle at = no_cycle;
};

using Scheduler = BasicScheduler<Cpu, Cause>;
using Alarm = Scheduler::Alarm;

}  // namespace lcdsim::mcu::avr
