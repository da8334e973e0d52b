#pragma once

#include <lcdsim/frontends/sources/firmware/scheduler.hpp>

#include "cpu.hpp"

namespace lcdsim::firmware::avr {

struct Cause {
  CpuState state;
  Cycle at = no_cycle;
};

using Scheduler = BasicScheduler<Cpu, Cause>;
using Alarm = Scheduler::Alarm;

}  // namespace lcdsim::firmware::avr
