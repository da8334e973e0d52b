#include "hosts.hpp"

#include <lcdsim/models/core/bus_hosts.hpp>

namespace lcdsim::character {
namespace {

class ParallelCharacterHost final : public ParallelHost {
 public:
  ParallelCharacterHost(DisplayLink& link, PinSet select)
      : ParallelHost(link, StrobePins::m6800(Pin::RS, Pin::E, select)) {}

 private:
  void set_width(int lines) override {
    four_bits_ = lines == 4;
    if (four_bits_) driver().set(db0_7.pins() - db4_7.pins(), Level::Floating);
  }

  void power_cycled() override { set_width(8); }

  void write_nibble(std::uint32_t value) override {
    master().write(Register::Command, db4_7, value);
  }

  void write_words(Register target, Span<std::uint32_t> words) override {
    if (!four_bits_) return master().write(target, db0_7, words[0]);
    master().write(target, db4_7, words[0] >> 4);
    master().write(target, db4_7, words[0]);
  }

  Words read_words(Register source, std::size_t /*count*/,
                   std::optional<int> /*dummies*/) override {
    if (!four_bits_) return {master().read(source, db0_7)};
    const std::uint32_t high = master().read(source, db4_7);
    return {high << 4 | master().read(source, db4_7)};
  }

  bool four_bits_ = false;
};

/// Gives each byte a transfer of its own, behind a control byte.
class I2cCharacterHost final : public I2cHost {
 public:
  I2cCharacterHost(DisplayLink& link, std::uint8_t address) : I2cHost(link, address) {}

 private:
  void write_words(Register target, Span<std::uint32_t> words) override {
    const std::uint8_t control = target == Register::Data ? 0x40 : 0x00;
    send({control, static_cast<std::uint8_t>(words[0])});
  }
};

}  // namespace

std::unique_ptr<Host> make_host(DisplayLink& link, std::uint8_t i2c_address) {
  const Port port = link.look(0_ps).port();
  if (port.bus == Bus::I2c) return std::make_unique<I2cCharacterHost>(link, i2c_address);
  if (port.bus == Bus::Spi) return std::make_unique<SpiHost>(link, SpiPins{Pin::RS});
  return std::make_unique<ParallelCharacterHost>(link, port.pins & Pin::CS);
}

std::uint32_t set_function(Host& host, bool four_bits, bool two_lines) {
  const Setup& setup = host.setup();
  host.driver().wait_until(host.look().powered_at() + 40_ms);
  four_bits = setup.adapter() != nullptr || (four_bits && setup.bus == Bus::Parallel);
  if (four_bits) {
    for (const auto& [nibble, wait] : {std::pair{3, 4100_us}, {3, 100_us}, {3, 0_us}, {2, 0_us}}) {
      host.nibble(nibble);
      host.driver().wait(wait);
    }
  }
  const bool is_tall = setup.glass().cell_rows == tall_cell_height;
  const std::uint32_t function_set =
      (four_bits ? 0x20 : 0x30) | (two_lines ? 0x08 : 0) | (is_tall ? 0x04 : 0);
  host.command(function_set);
  return function_set;
}

void switch_on(Host& host) { host.write(Register::Command, Words{0x0C, 0x01, 0x06}); }

}  // namespace lcdsim::character
