#pragma once

#include "../mcu.hpp"
#include "esp_idf.h"

namespace lcdsim::ports {

Nanoseconds tick();
/// A wait ends at a tick, so the first may be short.
Nanoseconds deadline_after(TickType_t ticks);
/// From an interrupt: runs a callback in esp_timer's task, which may wait.
void run_in_timer_task(std::function<void()> callback);
/// Lets other tasks run, and time pass, until `is_ready` or the ticks are over. Returns the former.
bool block_until(const std::function<bool()>& is_ready, TickType_t ticks = portMAX_DELAY);
/// Returns when every other task has ended, and no transfer is left; nor any timer, if the run has
/// an end.
void wait_for_the_rest();
bool has_running_timers();
bool has_spi_jobs();

}  // namespace lcdsim::ports
