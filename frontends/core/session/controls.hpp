#pragma once

#include <array>
#include <optional>

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/buses/core/pins.hpp>
#include <lcdsim/models/core/picture.hpp>

#include "pin_names.hpp"

namespace lcdsim {

/// What a user puts on a pin of the MCU: nothing, a level of its supply, or a voltage.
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

/// A chip on I2C that is only registers, behind a pointer that steps.
struct RegisterChip {
  std::array<std::uint8_t, 256> registers{};
  std::uint8_t pointer = 0;

  /// Throws InputError.
  void set(std::uint8_t first, const std::vector<std::uint32_t>& values);
};

/// The inputs of the board that the driver runs on. They act at the session's present time, and a
/// name or a place that the board lacks throws InputError.
class Controls {
 public:
  /// How long a press or a touch lasts, and the pause after it, so that firmware sees each.
  static constexpr Time usual_press = 100_ms;

  struct Button {
    std::string name, pin;
    Stimulus pressed;

    /// From PIN or PIN:VOLTS. Throws InputError.
    static Button parse(const std::string& name, std::string_view text);
    /// Null if none has that name.
    static const Button* find(const std::vector<Button>& buttons, std::string_view name);
  };
  /// What there is to operate.
  struct Inventory {
    std::vector<Button> buttons;
    /// The other pins that have a level or a voltage, or that the ADC has found open.
    std::vector<std::pair<std::string, Stimulus>> inputs;
    Voltage supply;
    bool has_touch_panel = false;
  };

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

 protected:
  ~Controls() = default;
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

/// As --input and --i2c-device give them. Throws InputError.
void apply_inputs(Controls& controls, const std::vector<Assignment>& inputs,
                  const std::vector<Assignment>& i2c_devices);

}  // namespace lcdsim
