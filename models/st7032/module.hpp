#pragma once

#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim {

/// An ST7032 module. I2C uses scl and sda; SPI adds cs and rs.
struct St7032 : DisplayModule {
  PinPort& scl = pin(Pin::SCL);
  PinPort& sda = pin(Pin::SDA);
  PinPort& cs = pin(Pin::CS);
  PinPort& reset = pin(Pin::RESET);
  PinPort& rs = pin(Pin::RS);
  PinPort& rw = pin(Pin::RW);
  PinPort& e = pin(Pin::E);
  PinPort& db = add_port("DB", db0_7);
  PinPort& db_high = add_port("DB_high", db4_7);  ///< instead of db, for 4-bit wiring

  explicit St7032(const sc_core::sc_module_name& name, const Setup& setup = "st7032-16x2")
      : DisplayModule(name, setup, "st7032") {}
};

}  // namespace lcdsim
