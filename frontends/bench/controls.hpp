#pragma once

#include <optional>

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/buses/core/pins.hpp>
#include <lcdsim/models/core/picture.hpp>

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

/// The inputs of the board that the driver runs on. They act at the session's present time, and a
/// name or a place that the board lacks throws InputError.
class Controls {
 public:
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

 protected:
  ~Controls() = default;
};

}  // namespace lcdsim
