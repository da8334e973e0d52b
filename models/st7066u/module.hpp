#pragma once

#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim {

/// An ST7066U or HD44780U module, bare or behind a backpack: scl and sda, and cs for a latch.
struct St7066u : DisplayModule {
  mutable PinPort rs{*this, Pin::RS};
  mutable PinPort rw{*this, Pin::RW};
  mutable PinPort e{*this, Pin::E};
  mutable PinPort db{*this, "DB", db0_7};
  mutable PinPort db_high{*this, "DB_high", db4_7};  ///< instead of db, for 4-bit wiring
  mutable PinPort scl{*this, Pin::SCL};
  mutable PinPort sda{*this, Pin::SDA};
  mutable PinPort cs{*this, Pin::CS};

  explicit St7066u(const sc_core::sc_module_name& name, const Setup& setup = "st7066u-16x2")
      : DisplayModule(name, setup, "st7066u", WithMembers()) {
    add_other_pins();
  }
};

}  // namespace lcdsim
