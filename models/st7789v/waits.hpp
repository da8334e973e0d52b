#pragma once

#include <lcdsim/buses/checks/reset_pulses.hpp>
#include <lcdsim/buses/checks/wires.hpp>

#include "registers.hpp"

namespace lcdsim::st7789v {

/// The RESET pin with its spike filter, and the waits that follow a reset or a change of sleep
/// mode.
class Waits {
 public:
  Waits(Limits limits, Time powered_at) : pulses_(limits), powered_at_(powered_at) {}

  /// Follows RESET up to `now`. True when the chip has to reset.
  bool catch_up(Time now, bool awake, Checker& checker) {
    return now >= next_event_ && pass_filter(awake, checker);
  }
  void reset_pin_changed(const Wires& wires, Checker& checker);
  /// Checks the waits before a command. False if the chip is held in reset.
  bool admit(const Command& command, Time at, Checker& checker);
  void power_changed(Time now);
  void check_power_off(bool awake, Time now, Checker& checker) const;
  /// SWRESET, SLPIN or SLPOUT has been executed.
  void note(const Command& command, Time at);

  bool in_reset() const { return in_reset_; }
  bool steady() const { return next_event_ == forever && !in_reset_; }
  Time ready_for(std::uint8_t opcode) const;
  Time busy_until() const;
  void conclude(Checker& checker) const;
  const Meters& meters() const { return pulses_.meters(); }

  [[deprecated("give powered_at")]] explicit Waits(Limits limits) : Waits(limits, never) {}
  [[deprecated("call it on a Waits that is not const")]] bool admit(const Command& command, Time at,
                                                                    Checker& checker) const {
    return Waits(*this).admit(command, at, checker);
  }

 private:
  struct Event {
    std::string_view name;
    Time at = never;
  };

  bool pass_filter(bool awake, Checker& checker);
  void report_spike(Severity severity, Checker& checker);
  /// The event that `opcode` has to wait 120 ms for.
  Event slow_event_before(std::uint8_t opcode) const;

  ResetPulses pulses_;
  Time powered_at_;
  Time spike_at_ = never, spike_width_{};  ///< of a rejected pulse that has yet to be judged
  Time fell_at_ = never, rose_at_ = never, next_event_ = forever;
  bool low_ = false, in_reset_ = false, was_awake_ = false;
  Event last_, reset_, woken_;
};

}  // namespace lcdsim::st7789v
