#pragma once

#include <lcdsim/frontends/core/session/controls.hpp>
#include <lcdsim/frontends/core/session/pin_names.hpp>

#include "cpu_speed.hpp"

namespace lcdsim::firmware {

/// An AVR's start-up delay with factory fuses.
constexpr Time default_powered_for = 65_ms;
/// An STM32's: tRSTTEMPO is typically 2.5 ms on an F103, and 1.5 ms on an F411.
constexpr Time stm32_start_up = 2_ms;

/// All in the words of the command line.
struct Request {
  std::string path;
  std::string mcu;  ///< if empty, the board's or the one that the ELF names
  std::string board;
  std::optional<Frequency> clock;
  std::vector<Assignment> pins;
  std::vector<Assignment> inputs = {};       ///< PD2=0, A0=2.5V
  std::vector<Assignment> buttons = {};      ///< UP=PD2, LEFT=A0:2V
  std::vector<Assignment> i2c_devices = {};  ///< 0x68=0x30,0x59
  std::string serial_in = {};                ///< the bytes themselves
  std::optional<Point> touch = {};
  /// How much of the run may be watched to work out the pins that are not given; zero for none.
  Time probe_for = {};
  CpuSpeed speed = CpuSpeed::Typical;
};

}  // namespace lcdsim::firmware
