#include <lcdsim/models/character/controller.hpp>

#include "bus_hosts.hpp"

namespace lcdsim {
namespace {

/// Gives each byte a transfer of its own, behind a control byte.
class I2cHost : public Host {
 public:
  explicit I2cHost(DisplayLink& link)
      : Host(link),
        master_(driver(), device().limits().front()),
        address_(controller().i2c_address()) {}

  I2cMaster& i2c() override { return master_; }

 protected:
  const character::Controller& controller() {
    return static_cast<const character::Controller&>(device());
  }
  Timing& timing() override { return master_.timing(); }

  void send(std::initializer_list<std::uint32_t> bytes) {
    master_.start(address_, false);
    for (const std::uint32_t byte : bytes) master_.write(static_cast<std::uint8_t>(byte));
    master_.stop();
  }

  std::uint8_t receive() {
    master_.start(address_, true);
    const std::uint8_t byte = master_.read(false);
    master_.stop();
    return byte;
  }

 private:
  void write_words(Register target, Span<std::uint32_t> words) override {
    send({target == Register::Data ? 0x40U : 0x00U, words[0]});
  }

  I2cMaster master_;
  std::uint8_t address_;
};

/// Works the controller's 4-bit port through a PCF8574.
class BackpackHost final : public I2cHost {
 public:
  explicit BackpackHost(DisplayLink& link)
      : I2cHost(link), wiring_(controller().backpack()->wiring()) {}

 private:
  std::uint32_t port(PinSet ones) const {
    return wiring_.port_for(ones) |
           (backlight_ != wiring_.backlight_active_low ? wiring_.backlight : 0U);
  }
  static PinSet register_select(Register target) {
    return target == Register::Data ? PinSet(Pin::RS) : PinSet();
  }

  void pulse(Register target, std::uint32_t nibble) {
    const PinSet ones = register_select(target) | db4_7.spread(nibble);
    send({port(ones), port(ones | Pin::E), port(ones)});
  }

  void set_width(int lines) override {
    if (lines != 4) throw cannot("has only four data lines");
  }
  void set_backlight(bool on) override {
    backlight_ = on;
    send({port({})});
  }
  void write_nibble(std::uint32_t value) override { pulse(Register::Command, value); }

  void write_words(Register target, Span<std::uint32_t> words) override {
    pulse(target, words[0] >> 4);
    pulse(target, words[0]);
  }

  Words read_words(Register source, std::size_t /*count*/,
                   std::optional<int> /*dummies*/) override {
    if (wiring_.port_for(Pin::RW) == 0) throw cannot("cannot be read, as RW is not wired");
    const PinSet ones = register_select(source) | Pin::RW | db4_7.pins();
    std::uint32_t byte = 0;
    for (int half = 0; half < 2; ++half) {
      send({port(ones), port(ones | Pin::E)});
      byte = byte << 4 | db4_7.gather(wiring_.pins_for(receive()));
    }
    send({port(ones)});
    return {byte};
  }

  pcf8574::PortWiring wiring_;
  bool backlight_ = true;
};

}  // namespace

std::unique_ptr<Host> make_i2c_host(DisplayLink& link) { return std::make_unique<I2cHost>(link); }

std::unique_ptr<Host> make_backpack_host(DisplayLink& link) {
  return std::make_unique<BackpackHost>(link);
}

}  // namespace lcdsim
