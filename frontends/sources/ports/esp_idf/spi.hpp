#pragma once

#include <deque>

#include "checks.hpp"
#include "tasks.hpp"

struct spi_device_t {
  spi_host_device_t host;
  spi_device_interface_config_t config;
  std::uint32_t hertz;
  std::size_t max_bytes;  ///< in a transaction
  int queued = 0;
  std::deque<spi_transaction_t*> results = {};
  bool is_of_esp_lcd = false;  ///< which holds the bus by itself
};
