#pragma once

#include "../mcu.hpp"
#include "esp_idf.h"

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

}  // namespace lcdsim::ports
