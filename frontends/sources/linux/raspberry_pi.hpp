#pragma once

#include <lcdsim/models/board/board_controls.hpp>
#include <lcdsim/models/board/harness/display_load.hpp>

#include "linux.hpp"

namespace lcdsim::linux {

using board::LineSet, board::PortDrive;

/// A line's number on the GPIO chip. All are in the board's first port.
using Offset = int;
constexpr int line_count = 54;
/// The number of line 0 in /sys/class/gpio since Linux 6.6.
constexpr int sysfs_base = 512;
constexpr LineSet only(Offset line) { return board::Line(line).mask(); }

constexpr Offset i2c_sda = 2, i2c_scl = 3, spi_ce1 = 7, spi_ce0 = 8, spi_miso = 9, spi_mosi = 10,
                 spi_sclk = 11;

/// The processor's side of a board. Its I2C and SPI move the display's pins by themselves.
class RaspberryPi final : private board::Processor {
 public:
  /// Throws InputError.
  RaspberryPi(const Request& request, Session& session);

  Host& host() { return host_; }
  Driver& driver() { return host_.driver(); }
  board::Board& board() { return board_; }
  Controls& controls() { return controls_; }
  /// Whether the display is on the hardware of I2C or SPI.
  bool is_on(Protocol protocol) const;
  bool is_wired(Pin pin, Offset line) const { return map_.is_wired(pin, board::Line(line)); }
  LineSet wired() const { return board_.wired(0); }

  /// As GPIO. That wins over the SPI's chip selects.
  void drive(LineSet lines, const PortDrive& drive);
  void select(Offset chip_select, bool is_high);
  /// The lines that read as 1. The program is looking at those in `sampled`.
  LineSet read(LineSet sampled) { return board_.read(board_.now(), 0, sampled).ones(); }
  const PortDrive& gpio() const { return gpio_; }
  LineSet set_up_as_gpio() const { return set_up_as_gpio_; }
  LineSet outputs() const { return gpio_.driven() | selects_.driven(); }
  /// When the display may next move one of these lines by itself.
  Time next_change(LineSet lines) {
    return (lines & wired()) != 0 ? host_.look().next_output_change(board_.now()) : forever;
  }

  std::function<void()> on_input = [] {};

 private:
  static InputError lacks(std::string_view what) {
    return InputError("a Linux program's board has no {}", what);
  }
  struct DigitalControls final : board::BoardControls {
    using BoardControls::BoardControls;
    Stimulus set(std::string_view pin, const Stimulus& stimulus) override {
      return stimulus.voltage ? throw lacks("analog inputs") : BoardControls::set(pin, stimulus);
    }
    void send(std::string_view /*bytes*/) override { throw lacks("serial port"); }
    void touch(std::optional<Point> /*dot*/) override { throw lacks("touch panel"); }
    void reset() override { throw lacks("reset"); }
    void cycle_power(Time /*off_for*/) override { throw lacks("power switch"); }
  };

  bool has(board::Line /*line*/) const override { return true; }
  void inputs_changed() override { on_input(); }
  void reset(board::ResetCause /*cause*/) override { throw lacks("reset"); }

  Host& host_;
  harness::PinMap map_;
  harness::DisplayLoad load_;
  board::Board board_;
  DigitalControls controls_{board_, *this, {}};
  PortDrive gpio_, selects_;
  LineSet set_up_as_gpio_ = 0;
};

}  // namespace lcdsim::linux
