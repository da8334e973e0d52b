#pragma once

#include "../mcu.hpp"
#include "esp_idf.h"

namespace lcdsim::ports {

/// Lets other tasks run, and time pass, until `is_ready` or the ticks are over. Returns the former.
bool block_until(const std::function<bool()>& is_ready, TickType_t ticks = portMAX_DELAY);
/// Returns when every other task has ended.
void wait_for_tasks();

}  // namespace lcdsim::ports
