#pragma once

#include <array>
#include <bitset>
#include <chrono>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <lcdsim/models/board/naming.hpp>

#include "board.h"

/// What all ready ports have in common. They use only the C API.
namespace lcdsim::ports {

using Nanoseconds = std::chrono::nanoseconds;
constexpr std::size_t max_pins = 192;
using Pins = std::bitset<max_pins>;

/// Such as GP17, or 17 alone.
inline board::Naming numbered_pins(const char* prefix, int count) {
  return board::Naming().add(prefix, board::Line(0), count).add("", board::Line(0), count);
}

/// Each port defines one.
struct Platform {
  const char* settings;  ///< its boot time, call cost and supply
  const char* example_pin;
  board::Naming (*naming)();
  bool pins_start_as_inputs;
};
extern const Platform platform;

// What no port models.
constexpr const char* other_gpio_interrupts = "a GPIO interrupt other than on a rising TE";
constexpr const char* spi_wide_read = "an SPI read of other than 8 bits a word";
constexpr const char* spi_lsb_first = "SPI with the lowest bit first";

struct Gpio {
  bool level = false;  ///< in the output register
  double duty = 1;     ///< below 1 while a high level stands for PWM
  bool is_output = false, is_open_drain = false, is_pulled_up = false, is_pulled_down = false;
  bool is_on_a_bus = false;  ///< and so moved by a serial port
  std::function<void()> on_rise;
};

/// The microcontroller's pins and clock, and the displays on them.
class Mcu {
 public:
  lcdsim_display* add_display(const char* name, const char* settings, const char* pins);
  ~Mcu();

  /// For what belongs to the whole board.
  lcdsim_display* board() const { return displays_.front().handle; }
  /// The pin map's CPU, such as "72MHZ".
  const std::optional<std::string>& cpu_clock() const { return cpu_clock_; }
  /// The display that a port reaches; or null. `protocol` is as from lcdsim_protocol().
  lcdsim_display* display_on(const std::string& protocol, int instance) const;
  /// The MCU's pin that a display's SCL or SDA is wired to, if the pin map says.
  std::optional<std::size_t> pin_of(lcdsim_display* display, const std::string& name) const;

  /// Changes pins at one instant, which takes the call cost. Those that do not exist are left out.
  void change(const Pins& pins, const std::function<void(Gpio&, std::size_t)>& change,
              void* caller = nullptr);
  void change(std::size_t pin, const std::function<void(Gpio&)>& change, void* caller = nullptr);
  bool is_wired(std::size_t pin) const;
  const Gpio& gpio(std::size_t pin) const { return gpio_.at(pin); }
  bool read(std::size_t pin);
  /// Only a display's TE can raise an interrupt.
  void on_rise(std::size_t pin, const std::function<void()>& handler);

  Nanoseconds now() const { return Nanoseconds(lcdsim_now_ns(board())); }
  /// The same, but it takes time, so that a loop which watches it ends.
  Nanoseconds clock() const { return Nanoseconds(lcdsim_clock_ns(board())); }
  void delay(Nanoseconds time) const {
    lcdsim_delay_ns(board(), std::max(time, Nanoseconds()).count());
  }
  /// Returns the timer's number.
  int after(Nanoseconds delay, std::function<void()> callback);
  void cancel(int timer);
  /// Runs a handler of the program's.
  void interrupt(const std::function<void()>& handler);
  bool is_in_interrupt() const { return is_in_interrupt_; }

  /// Says, once, what the real platform does with a call.
  void note(const std::string& text) const { lcdsim_note(board(), text.c_str()); }
  void not_modelled(const std::string& what) const { note(what + " is not modelled"); }

  /// Of a platform's peripheral, which starts anew with each board.
  template <class State>
  State& state() {
    static const char key = 0;
    std::shared_ptr<void>& slot = states_[&key];
    if (!slot) slot = std::make_shared<State>();
    return *static_cast<State*>(slot.get());
  }

 private:
  struct Display {
    lcdsim_display* handle;
    std::string protocol;
    std::optional<int> instance;
    std::vector<std::pair<std::string, std::size_t>> wires;  ///< its pins, and the MCU's
  };
  struct Timer {
    Mcu* mcu;
    int number;
    std::function<void()> callback;
  };

  void wire(Display& display, const std::string& name, const std::string& pin);

  std::vector<Display> displays_;
  std::array<Gpio, max_pins> gpio_;
  std::optional<std::string> cpu_clock_;
  std::list<Timer> timers_;
  std::map<const void*, std::shared_ptr<void>> states_;
  bool is_in_interrupt_ = false;
};

/// Ends the program if no board is open.
Mcu& mcu();
/// For a mistake in the glue, or what would stop the real chip.
[[noreturn]] void stop(const std::string& why);

}  // namespace lcdsim::ports
