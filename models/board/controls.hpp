#pragma once

#include <optional>

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/buses/core/pins.hpp>

namespace lcdsim::board {

/// What a user puts on a pin of the processor: nothing, a level of its supply, or a voltage.
struct Stimulus {
  Level level = Level::Floating;
  std::optional<Voltage> voltage = {};

  /// 0, 1, z or a voltage with its unit. Throws InputError.
  static Stimulus parse(std::string_view text);
};

std::string to_string(const Stimulus& stimulus);

/// A dot of the glass.
struct Point {
  int x, y;
};
constexpr bool operator==(Point a, Point b) { return a.x == b.x && a.y == b.y; }

/// The inputs of the board that the driver runs on. They act at the session's present time, and a
/// name or a place that the board lacks throws InputError.
class Controls {
 public:
  /// How long a press or a touch lasts, and the pause after it, so that firmware sees each.
  static constexpr Time usual_press = 100_ms;

  struct Button {
    std::string name, pin;
    Stimulus pressed;
  };
  /// What there is to operate.
  struct Inventory {
    std::vector<Button> buttons;
    /// The other pins that have a level or a voltage, or that the ADC has found open.
    std::vector<std::pair<std::string, Stimulus>> inputs;
    Voltage supply;
    bool has_touch_panel = false;
  };

  virtual ~Controls() = default;

  virtual Inventory inventory() const = 0;
  /// `pin` may be a button's name. Returns what was on it.
  virtual Stimulus set(std::string_view pin, const Stimulus& stimulus) = 0;
  /// What pressing it puts on a pin.
  virtual Stimulus pressed(std::string_view pin) = 0;
  /// Bytes for the UART.
  virtual void send(std::string_view bytes) = 0;
  /// Nothing lifts the finger.
  virtual void touch(std::optional<Point> dot) = 0;
  /// Writes registers of a device on the I2C bus, which is added if it is new.
  virtual void set_registers(std::uint8_t address, std::uint8_t first,
                             const std::vector<std::uint32_t>& values) = 0;
  // These two take time: until the MCU has started again.
  /// Resets the MCU, but not the display.
  virtual void reset() = 0;
  virtual void cycle_power(Time off_for) = 0;
  /// Writes what has been done to them as a scenario.
  virtual void save_scenario(const std::string& /*path*/) {
    throw InputError("only a live run of firmware can be saved as a scenario");
  }
};

/// One NAME=VALUE of an option such as --pin.
struct Assignment {
  std::string name, value;
};

/// What is on a board as its run starts.
struct Inputs {
  std::vector<Assignment> levels;       ///< PD2=0, A0=2.5V
  std::vector<Assignment> buttons;      ///< UP=PD2, LEFT=A0:2V
  std::vector<Assignment> i2c_devices;  ///< 0x68=0x30,0x59
  std::string serial;                   ///< bytes for the UART
  std::optional<Point> touch;
};

/// Calls `apply` with each pair, and names the option in an InputError.
template <class Apply>
void for_each_given(std::string_view option, const std::vector<Assignment>& given, Apply&& apply) {
  for (const auto& [name, value] : given) {
    try {
      apply(name, value);
    } catch (const InputError& problem) {
      throw InputError("{} {}: {}", option, quote(name), problem.what());
    }
  }
}

}  // namespace lcdsim::board
