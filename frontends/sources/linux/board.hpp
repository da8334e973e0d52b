#pragma once

#include <lcdsim/frontends/core/session/session.hpp>

#include "exec.hpp"

namespace lcdsim::linux {

/// A line of the GPIO chip, and a bit for each of several.
using Line = int;
using LineSet = std::uint64_t;
constexpr int line_count = 54;
/// The number of line 0 in /sys/class/gpio since Linux 6.6.
constexpr int sysfs_base = 512;
constexpr LineSet only(Line line) { return LineSet{1} << line; }

/// Where a Raspberry Pi has its buses.
constexpr Line i2c_sda = 2, i2c_scl = 3, spi_ce1 = 7, spi_ce0 = 8, spi_miso = 9, spi_mosi = 10,
               spi_sclk = 11;

/// What one party does to the lines.
struct Drive {
  LineSet low = 0, high = 0, pulled_up = 0;
};

/// The lines of a board like a Raspberry Pi, with the display and the user's inputs on them.
class Board final : public Controls {
 public:
  /// Throws InputError.
  Board(const Request& request, Session& session);

  Host& host() { return session_.host(); }
  Driver& driver() { return host().driver(); }
  /// Whether the display is on the hardware of I2C or SPI.
  bool is_on(Protocol protocol) const { return hardware_ == protocol; }
  bool is_wired(Pin pin, Line line) const {
    return wires_.count(pin) > 0 && wires_.at(pin) == line;
  }
  LineSet wired() const;

  /// As GPIO. That wins over the SPI's chip selects.
  void drive(LineSet lines, const Drive& drive);
  void select(Line chip_select, bool is_high);
  /// The lines that read as 1. The program is looking at those in `sampled`.
  LineSet read(LineSet sampled);
  const Drive& gpio() const { return gpio_; }
  LineSet set_up_as_gpio() const { return set_up_as_gpio_; }
  LineSet outputs() const { return gpio_.low | gpio_.high | selects_.low | selects_.high; }
  /// When the display may next move one of these lines by itself.
  Time next_change(LineSet lines);
  RegisterChip* i2c_device(std::uint8_t address);

  std::function<void()> on_input;

  Inventory inventory() const override;
  Stimulus set(std::string_view pin, const Stimulus& stimulus) override;
  Stimulus pressed(std::string_view pin) override;
  void set_registers(std::uint8_t address, std::uint8_t first,
                     const std::vector<std::uint32_t>& values) override;
  void send(std::string_view /*bytes*/) override { throw lacks("serial port"); }
  void touch(std::optional<Point> /*dot*/) override { throw lacks("touch panel"); }
  void reset() override { throw lacks("reset"); }
  void cycle_power(Time /*off_for*/) override { throw lacks("power switch"); }

 private:
  static InputError lacks(std::string_view what) {
    return InputError("a Linux program's board has no {}", what);
  }
  void wire(const std::vector<Assignment>& given);
  const Button* button(std::string_view name) const { return Button::find(buttons_, name); }
  /// All but what the display does.
  Drive board_side() const;
  void update(LineSet lines);

  Session& session_;
  std::map<Pin, Line> wires_;
  std::optional<Protocol> hardware_;
  Drive gpio_, selects_{0, only(spi_ce0) | only(spi_ce1)}, inputs_;
  LineSet set_up_as_gpio_ = 0;
  std::vector<Button> buttons_;
  std::map<std::uint8_t, RegisterChip> i2c_devices_;
};

}  // namespace lcdsim::linux
