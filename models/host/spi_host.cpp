#include <lcdsim/models/st7789v/controller.hpp>

#include "bus_hosts.hpp"

namespace lcdsim {
namespace {

/// Gives each write a pulse of CS of its own.
class SpiHost : public Host {
 public:
  SpiHost(DisplayLink& link, const SpiPins& pins)
      : Host(link), master_(driver(), pins, device().limits().front()) {}

  SpiMaster& spi() override { return master_; }

 protected:
  Timing& timing() override { return master_.timing(); }

  void write_words(Register target, Span<std::uint32_t> words) override {
    master_.select();
    master_.write(target, words);
    master_.deselect();
  }

 private:
  SpiMaster master_;
};

class TftSpiHost final : public SpiHost {
 public:
  using SpiHost::SpiHost;

 private:
  const st7789v::Controller& tft() { return static_cast<const st7789v::Controller&>(device()); }

  void write_words(Register target, Span<std::uint32_t> words) override {
    if (std::exchange(reading_, false)) spi().deselect();
    if (target == Register::Command) opcode_ = static_cast<std::uint8_t>(words[0]);
    const bool writes_ram = opcode_ == st7789v::RAMWR || opcode_ == st7789v::WRMEMC;
    if (target == Register::Command && tft().is_read(opcode_)) {
      // A reply follows its opcode without a pulse of CS.
      reading_ = true;
      dummy_clocks_ = tft().dummy_clocks(opcode_);
      spi().select(true);
      spi().write(target, words);
    } else if (target == Register::Data && writes_ram && tft().uses_two_lanes()) {
      const int lane_bits = tft().write_packing().depth == 18 ? 9 : 8;
      spi().select();
      spi().write_two_lanes(words, lane_bits);
      spi().deselect();
    } else {
      SpiHost::write_words(target, words);
    }
  }

  Words read_words(Register /*source*/, std::size_t count, std::optional<int> dummies) override {
    if (!std::exchange(reading_, false))
      throw cannot("can be read only right after a read command");
    spi().read_bits(dummies.value_or(dummy_clocks_));
    Words bytes;
    while (bytes.size() < count) bytes.push_back(spi().read_bits(8));
    spi().deselect(static_cast<const st7789v::Controller&>(look()).is_mid_reply());
    return bytes;
  }

  std::uint8_t opcode_ = 0;
  int dummy_clocks_ = 0;
  bool reading_ = false;
};

}  // namespace

std::unique_ptr<Host> make_spi_host(DisplayLink& link) {
  const Setup& setup = link.look(0_ps).setup();
  if (setup.bus == Bus::Spi) return std::make_unique<SpiHost>(link, SpiPins{Pin::RS});
  return std::make_unique<TftSpiHost>(link, st7789v::spi_pins(setup));
}

}  // namespace lcdsim
