#pragma once

#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim {

/// An ST7789V or ST7789V2 module. The setup's bus stands for the IM straps.
struct St7789v : DisplayModule {
  PinPort& cs = pin(Pin::CS);
  PinPort& dc = pin(Pin::DC);
  PinPort& scl = pin(Pin::SCL);
  PinPort& sda = pin(Pin::SDA);
  PinPort& sdo = pin(Pin::SDO);
  PinPort& wr = pin(Pin::WR);
  PinPort& rd = pin(Pin::RD);
  PinPort& reset = pin(Pin::RESET);
  PinPort& te = pin(Pin::TE);
  PinPort& vsync = pin(Pin::VSYNC);
  PinPort& hsync = pin(Pin::HSYNC);
  PinPort& de = pin(Pin::DE);
  PinPort& dotclk = pin(Pin::DOTCLK);
  PinPort& db = add_port("DB", db0_17);  ///< a narrower signal carries the lowest lines

  explicit St7789v(const sc_core::sc_module_name& name, const Setup& setup = "st7789v-240x320")
      : DisplayModule(name, setup, "st7789v") {}
};

}  // namespace lcdsim
