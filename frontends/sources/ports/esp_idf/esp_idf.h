/* The calls of ESP-IDF that display drivers use, for an ESP32 as it is configured by default. */

#ifndef LCDSIM_ESP_IDF_H
#define LCDSIM_ESP_IDF_H

#include <lcdsim/esp_idf/drivers.h>
#include <lcdsim/esp_idf/lcd.h>
#include <lcdsim/esp_idf/system.h>

#endif
