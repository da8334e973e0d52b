#pragma once

#include <lcdsim/buses/i2c/i2c_receiver.hpp>
#include <lcdsim/buses/parallel/strobe_receiver.hpp>
#include <lcdsim/models/core/setup.hpp>

namespace lcdsim::pcf8574 {

constexpr std::string_view chip = "pcf8574";
extern const LimitTable i2c_limits;

inline constexpr Option address_option{
    "address", "", "the backpack's I2C address: 20h to 27h, or 38h to 3Fh (default 27h)"};
inline constexpr Option wiring_option{
    "wiring", "",
    "what P0..P7 drive; BL is the backlight, /BL an active-low one, - nothing "
    "(default RS,RW,E,BL,DB4,DB5,DB6,DB7)"};

/// What the expander's eight outputs are connected to.
struct PortWiring {
  std::array<PinSet, 8> pins;
  std::uint8_t backlight = 0;  ///< its bit of the port
  bool backlight_active_low = false;

  /// Throws InputError.
  static PortWiring parse(std::string_view text);
  std::uint8_t port_for(PinSet ones) const;
  PinSet pins_for(std::uint8_t port) const;
};

/// A PCF8574 I/O expander between I2C and a character controller's parallel port.
class Backpack {
 public:
  explicit Backpack(const Setup& setup);

  /// Follows the host's wires, and drives `port` of `controller` from them.
  void update(Wires& host_wires, Checker& checker, StrobeReceiver& port,
              StrobeReceiver::Target& controller);
  void host_samples(Time now, PinSet lines, Checker& checker) {
    receiver_.host_samples(now, lines, checker);
  }
  /// As a loss of power does.
  void reset(Wires& host_wires);
  void conclude(Checker& checker) const { receiver_.conclude(checker); }
  /// For a run in which nothing reached the controller.
  void explain_silence(Finding& finding) const;

  const I2cReceiver& receiver() const { return receiver_; }
  const PortWiring& wiring() const { return wiring_; }
  std::uint8_t port() const { return latch_; }
  bool backlight() const;

 private:
  class Transfer;

  PortWiring wiring_;
  I2cReceiver receiver_;
  Wires inner_;
  std::uint8_t latch_ = 0xFF;
  std::uint64_t bytes_taken_ = 0;
};

}  // namespace lcdsim::pcf8574
