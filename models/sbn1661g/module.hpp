#pragma once

#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim {

/// Two SBN1661G or SED1520 chips. The 68 bus uses rw, e1 and e2; the 8080 bus rd, wr, cs1 and cs2.
struct Sbn1661g : DisplayModule {
  PinPort& a0 = pin(Pin::A0);
  PinPort& rw = pin(Pin::RW);
  PinPort& e1 = pin(Pin::E1);
  PinPort& e2 = pin(Pin::E2);
  PinPort& rd = pin(Pin::RD);
  PinPort& wr = pin(Pin::WR);
  PinPort& cs1 = pin(Pin::CS1);
  PinPort& cs2 = pin(Pin::CS2);
  PinPort& reset = pin(Pin::RESET);
  PinPort& cl = pin(Pin::CL);
  PinPort& fr = pin(Pin::FR);
  PinPort& db = add_port("DB", db0_7);

  explicit Sbn1661g(const sc_core::sc_module_name& name, const Setup& setup = "sbn1661g-122x32")
      : DisplayModule(name, setup, "sbn1661g") {}
};

}  // namespace lcdsim
