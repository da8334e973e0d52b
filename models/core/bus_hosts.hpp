#pragma once

#include <lcdsim/buses/parallel/strobe_master.hpp>

#include "host.hpp"

namespace lcdsim {

// Hosts with the master of one protocol, for a family's own to derive from.

class ParallelHost : public Host {
 protected:
  ParallelHost(DisplayLink& link, const StrobePins& pins)
      : Host(link), master_(driver(), pins, device().bus_limits()) {}

  StrobeMaster& master() { return master_; }
  Timing& timing() override { return master_.timing(); }
  void restart() override { master_.restart(); }

 private:
  StrobeMaster master_;
};

/// Gives each write a pulse of CS of its own.
class SpiHost : public Host {
 public:
  SpiHost(DisplayLink& link, const SpiPins& pins)
      : Host(link), master_(driver(), pins, device().bus_limits()) {}

  SpiMaster& spi() override { return master_; }

 protected:
  Timing& timing() override { return master_.timing(); }
  void restart() override { master_.restart(); }

  void write_words(Register target, Span<std::uint32_t> words) override {
    master_.select();
    master_.write(target, words);
    master_.deselect();
  }

 private:
  SpiMaster master_;
};

class I2cHost : public Host {
 public:
  I2cMaster& i2c() override { return master_; }
  std::uint8_t address() const { return address_; }

 protected:
  I2cHost(DisplayLink& link, std::uint8_t address)
      : Host(link), master_(driver(), device().bus_limits()), address_(address) {}

  Timing& timing() override { return master_.timing(); }
  void restart() override { master_.restart(); }
  void send(std::initializer_list<std::uint8_t> bytes) { master_.write_to(address_, bytes); }
  std::uint8_t receive() { return master_.read_from(address_); }

 private:
  I2cMaster master_;
  std::uint8_t address_;
};

}  // namespace lcdsim
