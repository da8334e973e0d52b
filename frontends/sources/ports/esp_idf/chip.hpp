#pragma once

#include <deque>

#include "../mcu.hpp"
#include "esp_idf.h"

struct spi_device_t {
  spi_host_device_t host;
  spi_device_interface_config_t config;
  std::uint32_t hertz;
  std::size_t max_bytes;  ///< in a transaction
  int queued = 0;
  std::deque<spi_transaction_t*> results = {};
  bool is_of_esp_lcd = false;  ///< which holds the bus by itself
};

namespace lcdsim::ports {

/// Logs why a call fails, as ESP-IDF does, and notes it, since drivers often ignore the result.
inline esp_err_t refuse(esp_err_t error, const char* tag, const std::string& why) {
  ESP_LOGE(tag, "%s", why.c_str());
  mcu().note(std::string(tag) + " refused a call with " + esp_err_to_name(error) + ": " + why);
  return error;
}

/// Notes it if an ESP32 cannot drive the pin. Other chips of the family may.
void check_output(int pin);
/// The same for a bus's two pins, and notes it if the pin map has them elsewhere.
void check_bus_pins(lcdsim_display* display, int scl, int sda);
/// Makes an output of a driver's own pin, unless that is negative.
void take_output(int pin);
/// The same for an SPI device's chip select, which GPIO calls would take from it again.
void take_select(int pin);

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
