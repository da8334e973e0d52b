#pragma once

#include "display_checks.hpp"
#include "panel.hpp"
#include "rgb_input.hpp"
#include "straps.hpp"

namespace lcdsim::st7789v {

/// The RGB interface: from its pins to RAM, or past RAM to the glass.
class RgbPort {
 public:
  explicit RgbPort(const Setup& setup);

  /// Call it when the registers have changed.
  void configure(const RgbSettings& settings);
  /// Returns whether a frame has begun.
  bool update(const Wires& wires, const Registers& registers, Panel& panel, DisplayChecks& checks,
              Checker& checker);

  const RgbSettings& settings() const { return settings_; }
  const Meters& meters(bool six_bits) const { return (six_bits ? narrow_ : wide_).meters(); }

 private:
  struct Sink;

  RgbReceiver wide_, narrow_;  ///< for 16 and 18 bits, and for 6
  RgbSettings settings_;
  RgbInput input_;
  Pointer pointer_;
};

}  // namespace lcdsim::st7789v
