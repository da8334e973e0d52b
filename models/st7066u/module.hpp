#pragma once

#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim {

/// An ST7066U or HD44780U module, bare or behind a backpack: scl and sda, and cs for a latch.
struct St7066u : DisplayModule {
  PinPort& rs = pin(Pin::RS);
  PinPort& rw = pin(Pin::RW);
  PinPort& e = pin(Pin::E);
  PinPort& db = add_port("DB", db0_7);
  PinPort& db_high = add_port("DB_high", db4_7);  ///< instead of db, for 4-bit wiring
  PinPort& scl = pin(Pin::SCL);
  PinPort& sda = pin(Pin::SDA);
  PinPort& cs = pin(Pin::CS);

  explicit St7066u(const sc_core::sc_module_name& name, const Setup& setup = "st7066u-16x2")
      : DisplayModule(name, setup, "st7066u") {}
};

}  // namespace lcdsim
