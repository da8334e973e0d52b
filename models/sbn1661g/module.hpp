#pragma once

#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim {

/// Two SBN1661G or SED1520 chips. The 68 bus uses rw, e1 and e2; the 8080 bus rd, wr, cs1 and cs2.
struct Sbn1661g : DisplayModule {
  PinPort a0{*this, Pin::A0};
  PinPort rw{*this, Pin::RW};
  PinPort e1{*this, Pin::E1};
  PinPort e2{*this, Pin::E2};
  PinPort rd{*this, Pin::RD};
  PinPort wr{*this, Pin::WR};
  PinPort cs1{*this, Pin::CS1};
  PinPort cs2{*this, Pin::CS2};
  PinPort reset{*this, Pin::RESET};
  PinPort cl{*this, Pin::CL};
  PinPort fr{*this, Pin::FR};
  PinPort db{*this, "DB", db0_7};

  explicit Sbn1661g(const sc_core::sc_module_name& name, const Setup& setup = "sbn1661g-122x32")
      : DisplayModule(name, setup, "sbn1661g", WithMembers()) {
    add_other_pins();
  }
};

}  // namespace lcdsim
