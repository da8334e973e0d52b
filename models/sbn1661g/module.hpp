#pragma once

#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim {

/// Two SBN1661G or SED1520 chips. The 68 bus uses rw, e1 and e2; the 8080 bus rd, wr, cs1 and cs2.
struct Sbn1661g : DisplayModule {
  mutable PinPort a0{*this, Pin::A0};
  mutable PinPort rw{*this, Pin::RW};
  mutable PinPort e1{*this, Pin::E1};
  mutable PinPort e2{*this, Pin::E2};
  mutable PinPort rd{*this, Pin::RD};
  mutable PinPort wr{*this, Pin::WR};
  mutable PinPort cs1{*this, Pin::CS1};
  mutable PinPort cs2{*this, Pin::CS2};
  mutable PinPort reset{*this, Pin::RESET};
  mutable PinPort cl{*this, Pin::CL};
  mutable PinPort fr{*this, Pin::FR};
  mutable PinPort db{*this, "DB", db0_7};

  explicit Sbn1661g(const sc_core::sc_module_name& name, const Setup& setup = "sbn1661g-122x32")
      : DisplayModule(name, setup, "sbn1661g", WithMembers()) {
    add_other_pins();
  }
};

}  // namespace lcdsim
