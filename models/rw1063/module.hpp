#pragma once

#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim {

/// An RW1063 module. I2C uses scl and sda; SPI adds cs and rs.
struct Rw1063 : DisplayModule {
  PinPort& scl = pin(Pin::SCL);
  PinPort& sda = pin(Pin::SDA);
  PinPort& cs = pin(Pin::CS);
  PinPort& rs = pin(Pin::RS);
  PinPort& rw = pin(Pin::RW);
  PinPort& e = pin(Pin::E);
  PinPort& db = add_port("DB", db0_7);
  PinPort& db_high = add_port("DB_high", db4_7);  ///< instead of db, for 4-bit wiring

  explicit Rw1063(const sc_core::sc_module_name& name, const Setup& setup = "rw1063-8x2")
      : DisplayModule(name, setup, "rw1063") {}
};

}  // namespace lcdsim
