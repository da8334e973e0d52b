#pragma once

#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim {

/// An RW1063 module. I2C uses scl and sda; SPI adds cs and rs.
struct Rw1063 : DisplayModule {
  mutable PinPort scl{*this, Pin::SCL};
  mutable PinPort sda{*this, Pin::SDA};
  mutable PinPort cs{*this, Pin::CS};
  mutable PinPort rs{*this, Pin::RS};
  mutable PinPort rw{*this, Pin::RW};
  mutable PinPort e{*this, Pin::E};
  mutable PinPort db{*this, "DB", db0_7};
  mutable PinPort db_high{*this, "DB_high", db4_7};  ///< instead of db, for 4-bit wiring

  explicit Rw1063(const sc_core::sc_module_name& name, const Setup& setup = "rw1063-8x2")
      : DisplayModule(name, setup, "rw1063", WithMembers()) {
    add_other_pins();
  }
};

}  // namespace lcdsim
