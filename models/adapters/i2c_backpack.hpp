#pragma once

#include <lcdsim/buses/i2c/i2c_receiver.hpp>

#include "backpack.hpp"

namespace lcdsim {

/// A backpack whose expander is on I2C.
class I2cBackpack : public Backpack, private I2cReceiver::Target {
 public:
  Limits bus_limits() const override { return receiver_.meters().limits(); }

  /// All of an Adapter that does not depend on the expander.
  static Adapter describe(const Bus& bus, const LimitTable& table);
  static Examples examples(const Bus& bus, const LimitTable& table, std::uint8_t address);

 protected:
  I2cBackpack(const Setup& setup, std::string_view usual_wiring, std::uint8_t address,
              Limits limits);

  const Meters& meters() const { return receiver_.meters(); }
  void reset() override { receiver_.restart(wires()); }

 private:
  void follow_host() override { receiver_.update(wires(), checker(), *this); }
  void host_samples(PinSet lines) override { receiver_.host_samples(now(), lines, checker()); }
  std::uint8_t unspecified_bits() const override { return unspecified_pins(); }
  void conclude(Checker& checker, std::vector<Figure>& figures) const override;
  void explain_silence(Finding& finding) const override;

  I2cReceiver receiver_;
};

}  // namespace lcdsim
