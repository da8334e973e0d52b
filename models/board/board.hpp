#pragma once

#include <deque>

#include <lcdsim/buses/checks/checker.hpp>
#include <lcdsim/buses/checks/mcu_rules.hpp>

#include "controls.hpp"
#include "i2c_devices.hpp"
#include "load.hpp"
#include "pinout.hpp"

namespace lcdsim::board {

/// Everything around a processor, as it sees it: the wires, and what a user does to them.
class Board {
 public:
  /// `checker` gets the findings on the processor, and `serial_out` what it prints.
  Board(Load& load, Pinout pinout, Voltage supply, Checker& checker, std::string& serial_out)
      : load_(load),
        pinout_(std::move(pinout)),
        supply_(supply),
        checker_(checker),
        serial_out_(serial_out) {}

  // ---- The processor's side. Times must not go back.
  Time now() const { return load_.now(); }
  void advance(Time to) { load_.advance(to); }
  /// All that the processor does to the lines of a port, from `at` on.
  void drive(Time at, int port, const PortDrive& drive);
  /// Passes on only `lines`, for a processor whose buses move the others without the board.
  void drive_only(int port, const PortDrive& drive, LineSet lines);
  /// Whether transfer() can stand for the edges on these lines. After a burst, assume() says where
  /// it has left the pins.
  bool takes_bursts(Line clock, Line data) const { return load_.takes_bursts(clock, data); }
  std::optional<PinSet> wired_as(const std::map<Pin, Line>& lines) const {
    return load_.wired_as(lines);
  }
  /// What `answer` reads all through a byte, if the load takes that whole and nothing can move the
  /// pin.
  std::optional<bool> answer_to_byte(Line clock, Line data, Line answer);
  /// An SpiBurst, an SpiByte or a Burst.
  template <class Traffic>
  void transfer(const Traffic& traffic) {
    ++activity_;
    load_.send(traffic);
  }
  void flush() { load_.flush(); }
  void assume(int port, const PortDrive& drive) { mcu_[port] = drive; }
  /// What all parties do to a port's pins. The program is reading those in `sampled`.
  PortDrive read(Time at, int port, LineSet sampled);
  /// Whether anything pulls the pin low, even against the MCU.
  bool is_pulled_low(Time at, Line pin);
  /// Whether the pin goes to a user's own design, which may do anything with it.
  bool goes_outside(Line pin) const { return load_.is_open() && is_wired(pin); }
  /// Whether a target holds I2C's clock low, after the MCU has let go of it.
  bool is_stretched(Time at, Line scl) { return goes_outside(scl) && is_pulled_low(at, scl); }
  /// Notes it if the pin is open.
  Voltage voltage(Time at, Line pin);
  Voltage supply() const;
  /// The pins of a port that go to the display.
  LineSet wired(int port) const { return load_.wired(port); }
  bool is_wired(Line pin) const { return pin && (wired(pin.port()) & pin.mask()) != 0; }
  Time next_change() { return load_.next_change(); }

  void print(std::uint8_t byte);
  bool has_serial_input() const { return !serial_in_.empty(); }
  std::uint8_t take_serial_input();

  /// Counts the changes of pins and the bytes printed.
  std::uint64_t activity() const { return activity_; }
  Checker& checker() { return checker_; }
  void not_modelled(Time at, const std::string& what, const Rule& rule = mcu_rules::not_modelled);
  /// For what the chip's manual forbids, or leaves open.
  void differs(Time at, const std::string& how);
  std::string name_of(Line pin) const { return pinout_.naming.name_of(pin); }
  /// For a processor that talks to it in bytes. Null if nothing has that address.
  RegisterChip* i2c_device(std::uint8_t address) { return devices_.find(address); }

  // ---- The user's side.
  const Pinout& pinout() const { return pinout_; }
  /// Returns what was on the pin.
  Stimulus set(Line pin, const Stimulus& stimulus);
  /// What is on the pins; the ADC's open inputs are at 0 V.
  std::map<Line, Stimulus> stimuli() const;
  void pull_up(Line pin);
  /// Takes the MCU off the wires, which has to be reset next. The board may lose its supply too.
  void restart(std::optional<Time> off_for);
  void send(std::string_view bytes) {
    serial_in_.insert(serial_in_.end(), bytes.begin(), bytes.end());
  }
  TouchPanel& panel() { return pinout_.panel; }
  /// Throws InputError if the board has no I2C pins.
  RegisterChip& add_i2c_device(std::uint8_t address);

 private:
  /// What the MCU and the user do, but not the display or the touch panel.
  PortDrive board_side(int port) const;
  void update(Time at, int port, LineSet lines = every_line);
  std::optional<Voltage> panel_voltage(Line pin) const;

  Load& load_;
  Pinout pinout_;
  Voltage supply_;
  Checker& checker_;
  std::string& serial_out_;
  std::array<PortDrive, port_count> mcu_{}, inputs_{};
  std::map<Line, Stimulus> stimuli_, open_inputs_;
  const TouchPanel& panel_ = pinout_.panel;
  const Line scl_ = pinout_.serial.scl, sda_ = pinout_.serial.sda;
  I2cDevices devices_;
  std::deque<char> serial_in_;
  Names unmodelled_, differences_;
  std::uint64_t activity_ = 0;
};

}  // namespace lcdsim::board
