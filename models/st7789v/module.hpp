#pragma once

#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim {

/// An ST7789V or ST7789V2 module. The setup's bus stands for the IM straps.
struct St7789v : DisplayModule {
  mutable PinPort cs{*this, Pin::CS};
  mutable PinPort dc{*this, Pin::DC};
  mutable PinPort scl{*this, Pin::SCL};
  mutable PinPort sda{*this, Pin::SDA};
  mutable PinPort sdo{*this, Pin::SDO};
  mutable PinPort wr{*this, Pin::WR};
  mutable PinPort rd{*this, Pin::RD};
  mutable PinPort reset{*this, Pin::RESET};
  mutable PinPort te{*this, Pin::TE};
  mutable PinPort vsync{*this, Pin::VSYNC};
  mutable PinPort hsync{*this, Pin::HSYNC};
  mutable PinPort de{*this, Pin::DE};
  mutable PinPort dotclk{*this, Pin::DOTCLK};
  mutable PinPort db{*this, "DB", db0_17};  ///< a narrower signal carries the lowest lines

  explicit St7789v(const sc_core::sc_module_name& name, const Setup& setup = "st7789v-240x320")
      : DisplayModule(name, setup, "st7789v", WithMembers()) {
    add_other_pins();
  }
};

}  // namespace lcdsim
