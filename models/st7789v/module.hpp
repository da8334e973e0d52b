#pragma once

#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim {

/// An ST7789V or ST7789V2 module. The setup's bus stands for the IM straps.
struct St7789v : DisplayModule {
  PinPort cs{*this, Pin::CS};
  PinPort dc{*this, Pin::DC};
  PinPort scl{*this, Pin::SCL};
  PinPort sda{*this, Pin::SDA};
  PinPort sdo{*this, Pin::SDO};
  PinPort wr{*this, Pin::WR};
  PinPort rd{*this, Pin::RD};
  PinPort reset{*this, Pin::RESET};
  PinPort te{*this, Pin::TE};
  PinPort vsync{*this, Pin::VSYNC};
  PinPort hsync{*this, Pin::HSYNC};
  PinPort de{*this, Pin::DE};
  PinPort dotclk{*this, Pin::DOTCLK};
  PinPort db{*this, "DB", db0_17};  ///< a narrower signal carries the lowest lines

  explicit St7789v(const sc_core::sc_module_name& name, const Setup& setup = "st7789v-240x320")
      : DisplayModule(name, setup, "st7789v", WithMembers()) {
    add_other_pins();
  }
};

}  // namespace lcdsim
