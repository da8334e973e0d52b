#pragma once

// Microcontrollers as SystemC modules; included as <lcdsim/processors.hpp>. Link
// lcdsim::processors.

#include <lcdsim/models/systemc/display_module.hpp>

namespace lcdsim {

/// Runs unmodified firmware, with a port for each pin. It gets its supply at time 0, and starts
/// after the chip's start-up time. Its findings go to sc_report, as a display's do.
///
/// A pin takes the signals that a PinPort does. One that is both read and driven, as I2C's are,
/// needs a resolved one.
class Microcontroller : public sc_core::sc_module {
 public:
  PinPort reset{"RESET", {Pin::RESET, 1}};  ///< active low

  ~Microcontroller() override;

  // These two throw InputError for what the chip lacks.
  /// "PB4"; or "D13" and "A0" on an Arduino.
  PinPort& pin(const std::string& name);
  /// All of port 'B' as one signal; a narrower one carries its lowest pins.
  PinPort& port(char letter);
  /// Gives the firmware's source lines to the findings of a display that it drives through other
  /// modules. A display on the same signals has them already.
  void drives(DisplayModule& display);

  // These two take effect within 100 us.
  /// Puts 0, 1, z or a voltage such as 2.5V on a pin that is not bound. Throws InputError.
  void set_input(const std::string& pin, const std::string& value);
  /// Bytes for the UART.
  void send(const std::string& bytes);
  /// What the UARTs have sent.
  const std::string& serial() const;

  /// The findings on the processor; those on the traffic are each display's.
  Verdict verdict();
  /// Why and where the CPU first crashed; empty if it has not.
  const std::string& crash() const { return crash_; }
  bool passed() { return crash().empty() && verdict().passed(); }

 protected:
  /// `path` is an ELF, Intel HEX or BIN file. `settings` are NAME=VALUE pairs with spaces between:
  ///   mcu, board, clock, cpu, input, i2c-device, allow, strict
  ///            as for `lcdsim firmware`, as in "board=uno input=A0=2.5V"
  ///   supply   the ADC's reference (default: the board's, or 5V for an AVR and 3.3V for an STM32)
  /// Throws InputError.
  Microcontroller(const sc_core::sc_module_name& name, std::string_view platform,
                  const std::string& path, const std::string& settings);

 private:
  LCDSIM_HAS_PROCESS(Microcontroller);
  struct Parts;

  void end_of_elaboration() override;
  void start_of_simulation() override;
  void end_of_simulation() override;
  /// Returns when RESET has been high for `delay`, with the time at which it rose.
  Time wait_out_reset(Time delay);
  void run();
  void run_a_slice();
  void follow_reset();

  std::unique_ptr<Parts> parts_;
  std::string crash_;
};

struct Avr : Microcontroller {
  Avr(const sc_core::sc_module_name& name, const std::string& path, const std::string& settings)
      : Microcontroller(name, "AVR", path, settings) {}
  const char* kind() const override { return "lcdsim::Avr"; }
};

struct Stm32 : Microcontroller {
  Stm32(const sc_core::sc_module_name& name, const std::string& path, const std::string& settings)
      : Microcontroller(name, "STM32", path, settings) {}
  const char* kind() const override { return "lcdsim::Stm32"; }
};

}  // namespace lcdsim
