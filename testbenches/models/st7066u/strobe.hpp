#pragma once

#include "support/rigs.hpp"

namespace lcdsim::test {

/// One E pulse, drawn pin by pin so that it owes nothing to the product's own master.
/// The default times are well inside every column's limits.
struct Strobe {
  PinSet high;                       ///< which of RS and R/W are 1
  std::optional<std::uint8_t> byte;  ///< what the host drives; nothing for a read
  Time width = 1_us;
  Time address_setup = 1_us, address_hold = 1_us;
  Time data_setup = 500_ns, data_hold = 1_us;
  PinSet moving = {};  ///< RS or R/W, if it has the other level outside its setup and hold

  static Strobe instruction(std::uint8_t value) { return {{}, value}; }
  static Strobe data(std::uint8_t value) { return {Pin::RS, value}; }
  static Strobe status() { return {Pin::RW, {}}; }
  static Strobe read() { return {Pin::RS | Pin::RW, {}}; }

  /// Plans the pulse without moving time on.
  void plan(Driver& pins, Time fall) const {
    constexpr PinSet address = Pin::RS | Pin::RW;
    const Time rise = fall - width;
    const Levels outside = Levels::driving(address, high ^ moving);
    pins.plan(rise - 2_us, address, outside);
    pins.plan(rise - address_setup, address, Levels::driving(address, high));
    pins.plan(fall + address_hold, address, outside);
    pins.plan(rise, Pin::E, Level::High);
    pins.plan(fall, Pin::E, Level::Low);
    if (!byte) return;
    pins.plan(fall - data_setup, db0_7.pins(), Levels::driving(db0_7.pins(), db0_7.spread(*byte)));
    pins.plan(fall + data_hold, db0_7.pins(), Level::Floating);
  }

  /// Makes E fall at `fall`, and waits until the lines are at rest.
  void send(Driver& pins, Time fall) const {
    plan(pins, fall);
    pins.wait_until(fall + 2_us);
  }
};

}  // namespace lcdsim::test
