#pragma once

#include "soc.hpp"

namespace lcdsim::mcu::stm32 {

/// One of the pins that a signal can have: the `index`th of a PinFunction, which ends with `last`.
struct PinChoice {
  Line pin;
  Word selector, index = 0, last = 0;
};

/// How a port is set up, with a bit for each pin.
struct PinModes {
  Word outputs = 0, alternates = 0, open_drain = 0, analog = 0;
  Word pulled_up = 0, pulled_down = 0, pulled_by_data = 0;
  Word alternate_inputs = 0;  ///< that peripherals can read
};

/// What differs between the versions of a port, beyond its modes.
class PinMux {
 public:
  virtual bool selects(const PinChoice& choice) const = 0;
  /// The highest clock for the speed that the pin is set to.
  virtual Frequency fastest(Line pin) const = 0;

 protected:
  ~PinMux() = default;
};

/// A line of a peripheral, such as SPI1_SCK.
class Signal {
 public:
  Signal(Soc& soc, const Block& block, std::string_view line);
  /// One of the FSMC's, which have one pin each.
  Signal(Soc& soc, std::string name, Line pin);
  Signal(const Signal&) = delete;
  Signal& operator=(const Signal&) = delete;

  void set(Level level, Cycle at);
  void set(bool is_high, Cycle at) { set(is_high ? Level::High : Level::Low, at); }
  /// It takes effect at the next Gpio::drive().
  void stage(Level level);
  /// After the display has been sent the edges that lead to `is_high`.
  void assume(bool is_high);
  bool is_high(Cycle at) const;
  /// Whether it is high, and the display has no say in that.
  bool is_left_high() const;

  /// The pin that it is switched to, if any.
  Line pin() const { return pins_.empty() ? Line() : pins_[0]; }
  bool hears_display() const { return soc_.board.is_wired(input_); }
  /// Whether one of the pins that it could have goes to the display.
  bool could_be_wired() const { return static_cast<bool>(wired_choice()); }
  /// For when it is used: says so if it has no pin, but could have one of the display's.
  void check_switched(Cycle at) const;
  /// Says so if its pin's edges are too slow for this rate.
  void check_speed(Frequency rate, Cycle at) const;

 private:
  friend class Gpio;

  Line wired_choice() const;

  Soc& soc_;
  std::string name_;
  std::vector<PinChoice> choices_;
  std::vector<Line> pins_;  ///< that it drives
  Line input_;
  Level level_ = Level::Floating;
};

/// All pins, and what each is switched to.
class Gpio {
 public:
  struct Port : PinModes {
    Word data = 0, signal_low = 0, signal_high = 0;
    Word debug = 0;               ///< the pins that the debug port keeps from GPIO
    const PinMux* mux = nullptr;  ///< null if the chip lacks the port
  };

  explicit Gpio(Soc& soc) : soc_(soc) {}

  /// After the set-up of a port, or `remap`, has changed.
  void reroute(Cycle at);
  void drive(int port, Cycle at);
  /// Whether a pin that goes to the user's design is switched to a function that may be a USART's.
  bool may_have_usart_outside() const;
  PortDrive drive_of(int port) const;
  Word read(int port, Word sampled, Cycle at);

  std::array<Port, board::port_count> ports;
  Word remap = 0;  ///< AFIO_MAPR
  std::vector<Signal*> signals;
  std::function<void(Cycle)> on_change;  ///< of what the chip does to any pin

 private:
  Soc& soc_;
};

}  // namespace lcdsim::mcu::stm32
