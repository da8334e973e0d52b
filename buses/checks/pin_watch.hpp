#pragma once

#include "wires.hpp"

namespace lcdsim {

/// Watches for what no receiver sees: control lines that float, and a bus on which nothing arrives.
class PinWatch {
 public:
  /// `needed` are the pins that every transfer uses.
  PinWatch(PinSet pins, PinSet needed);

  void update(const Wires& wires, Checker& checker) {
    if (wires.undefined().any_of(controls_) || !floating_.empty()) follow_floating(wires, checker);
    if (!had_transfer_ || !never_defined_.empty()) follow_start_up(wires);
  }
  /// A whole word has reached the controller.
  void transfer(const Wires& wires, Checker& checker) {
    had_transfer_ = true;
    if (!floating_.empty()) report(floating_, "during a transfer", wires, checker);
  }
  /// A recording begins. Its pins have yet to get their first levels, and what came before it does
  /// not count as its traffic.
  void splice() { *this = PinWatch(controls_, needed_); }
  /// The host starts again, so its pins may float until it has set them up.
  void restart() { never_defined_ = controls_; }
  void conclude(const Wires& wires, Checker& checker) const;

  bool had_transfer() const { return had_transfer_; }
  /// Says what the pins did instead of a transfer.
  void explain_silence(const Wires& wires, Finding& finding) const;
  PinSet clocks() const { return clocks_; }

 private:
  void follow_start_up(const Wires& wires);
  void follow_floating(const Wires& wires, Checker& checker);
  void report(PinSet pins, std::string_view when, const Wires& wires, Checker& checker) const;

  PinSet needed_, selects_, clocks_, controls_;
  PinSet never_defined_;  ///< which is normal while a host starts
  PinSet floating_;       ///< now, and to some effect
  PinSet ever_driven_, ever_moved_, ever_low_;
  int edges_deselected_ = 0, edges_selected_ = 0;  ///< of the clocks, before the first transfer
  int edges_unselected_ = 0;                       ///< of the clocks, while CS floats
  bool had_transfer_ = false;
};

}  // namespace lcdsim
