#pragma once

#include <deque>

#include <lcdsim/buses/checks/checker.hpp>
#include <lcdsim/frontends/core/session/controls.hpp>
#include <lcdsim/frontends/core/session/remarks.hpp>

#include "harness.hpp"
#include "i2c_devices.hpp"
#include "load.hpp"

namespace lcdsim::firmware {

/// Everything around the MCU, as any processor sees it: the wires, and what a user does to them.
class Circuit {
 public:
  /// `serial_out` gets what the firmware prints.
  Circuit(Load& load, const Harness& harness, const Board* board, Voltage supply, Checker& checker,
          std::string& serial_out);

  // ---- The MCU's side. Times must not go back.
  Time now() const { return load_.now(); }
  void advance(Time to) { load_.advance(to); }
  void drive(Time at, int port, const PortDrive& drive);
  /// As in Load. After a burst, assume() says where it has left the pins.
  bool takes_bursts(McuPin clock, McuPin data) const { return load_.takes_bursts(clock, data); }
  std::optional<PinSet> wired_as(const std::map<Pin, McuPin>& lines) const {
    return load_.wired_as(lines);
  }
  /// What `answer` reads all through a byte, if the load takes that whole and nothing can move the
  /// pin.
  std::optional<bool> answer_to_byte(McuPin clock, McuPin data, McuPin answer);
  /// An SpiBurst, an SpiByte or a Burst.
  template <class Traffic>
  void transfer(const Traffic& traffic) {
    ++activity_;
    load_.send(traffic);
  }
  void flush() { load_.flush(); }
  void assume(int port, const PortDrive& drive) { mcu_[port] = drive; }
  /// What all parties do to a port's pins. The firmware is reading those in `sampled`.
  PortDrive read(Time at, int port, std::uint16_t sampled);
  /// Whether anything pulls the pin low, even against the MCU.
  bool is_pulled_low(Time at, McuPin pin);
  /// Notes it if the pin is open.
  Voltage voltage(Time at, McuPin pin);
  Voltage supply() const;
  /// The pins of a port that go to the display.
  std::uint16_t wired(int port) const { return load_.wired(port); }
  bool is_wired(McuPin pin) const { return pin && (wired(pin.port_index()) & pin.mask()) != 0; }
  Time next_change() { return load_.next_change(); }

  void print(std::uint8_t byte);
  bool has_serial_input() const { return !serial_in_.empty(); }
  std::uint8_t take_serial_input();

  /// Counts the changes of pins and the bytes printed.
  std::uint64_t activity() const { return activity_; }
  Checker& checker() { return checker_; }
  void not_modelled(Time at, const std::string& what);
  /// For what the chip's manual forbids, or leaves open.
  void differs(Time at, const std::string& how);
  std::string name_of(McuPin pin) const { return name_on(board_, pin); }

  // ---- The user's side.
  /// Returns what was on the pin.
  Stimulus set(McuPin pin, const Stimulus& stimulus);
  /// What is on the pins; the ADC's open inputs are at 0 V.
  std::map<McuPin, Stimulus> stimuli() const;
  void pull_up(McuPin pin);
  /// Takes the MCU off the wires, which has to be reset next. The board may lose its supply too.
  void restart(std::optional<Time> off_for);
  void send(std::string_view bytes) {
    serial_in_.insert(serial_in_.end(), bytes.begin(), bytes.end());
  }
  TouchPanel& panel() { return panel_; }
  /// Throws InputError if the board has no I2C pins.
  RegisterChip& i2c_device(std::uint8_t address);

 private:
  /// What the MCU and the user do, but not the display or the touch panel.
  PortDrive board_side(int port) const;
  void update(Time at, int port);
  std::optional<Voltage> panel_voltage(McuPin pin) const;

  Load& load_;
  const Board* board_;
  Voltage supply_;
  Checker& checker_;
  std::string& serial_out_;
  std::array<PortDrive, port_count> mcu_{}, inputs_{};
  std::map<McuPin, Stimulus> stimuli_, open_inputs_;
  TouchPanel panel_;
  McuPin scl_, sda_;
  I2cDevices devices_;
  std::deque<char> serial_in_;
  Remarks unmodelled_ = Remarks::of_uses(), differences_ = Remarks::of_sentences();
  std::uint64_t activity_ = 0;
};

}  // namespace lcdsim::firmware
