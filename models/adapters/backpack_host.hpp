#pragma once

#include <lcdsim/models/core/bus_hosts.hpp>

#include "backpack.hpp"

namespace lcdsim {

/// Works a display's 4-bit port through an expander, which `BusHost` reaches.
template <class BusHost>
class BackpackHost : public BusHost {
 protected:
  template <class Connection>
  BackpackHost(DisplayLink& link, const Connection& connection, std::string_view usual_wiring)
      : BusHost(link, connection), wiring_(Backpack::wiring_of(this->setup(), usual_wiring)) {}

  /// Puts these bytes on the port, one after the other. The bits of `inputs` are ones in them.
  virtual void write_port(std::initializer_list<std::uint8_t> bytes, std::uint8_t inputs) = 0;
  virtual std::uint8_t read_port() = 0;

 private:
  std::uint8_t port(PinSet ones) const {
    return wiring_.port_for(ones) |
           (backlight_ != wiring_.backlight_active_low ? wiring_.backlight : 0);
  }

  static PinSet register_select(Register target) {
    return target == Register::Data ? PinSet(Pin::RS) : PinSet();
  }

  void pulse(Register target, std::uint32_t nibble) {
    const PinSet ones = register_select(target) | db4_7.spread(nibble);
    write_port({port(ones), port(ones | Pin::E), port(ones)}, 0);
  }

  void set_width(int lines) override {
    if (lines != 4) throw this->cannot("has only four data lines");
  }

  void set_backlight(bool on) override {
    backlight_ = on;
    write_port({port({})}, 0);
  }

  void write_nibble(std::uint32_t value) override { pulse(Register::Command, value); }

  void write_words(Register target, Span<std::uint32_t> words) override {
    pulse(target, words[0] >> 4);
    pulse(target, words[0]);
  }

  Words read_words(Register source, std::size_t /*count*/,
                   std::optional<int> /*dummies*/) override {
    if (!wiring_.wired().has(Pin::RW)) throw this->cannot("cannot be read, as RW is not wired");
    const PinSet ones = register_select(source) | Pin::RW | db4_7.pins();
    const std::uint8_t inputs = wiring_.port_for(db4_7.pins());
    std::uint32_t byte = 0;
    for (int half = 0; half < 2; ++half) {
      write_port({port(ones), port(ones | Pin::E)}, inputs);
      byte = byte << 4 | db4_7.gather(wiring_.pins_for(read_port()));
    }
    write_port({port(ones)}, inputs);
    return {byte};
  }

  PortWiring wiring_;
  bool backlight_ = true;
};

}  // namespace lcdsim
