#include <lcdsim/models/core/opcode.hpp>

#include "peripherals.hpp"

namespace lcdsim::firmware::avr {
namespace {

// SPCR, then SPSR.
constexpr int spe = 6, dord = 5, mstr = 4, cpol = 3, cpha = 2;
constexpr std::uint8_t spif = 0x80, wcol = 0x40, spi2x = 0x01;

class Spi final : public Peripheral {
 public:
  Spi(const Context& context, avr_spi_t& registers) : Peripheral(context), spi_(registers) {
    on_write(spi_.r_spcr, [this](std::uint8_t value, Cycle at) {
      cpu()[spi_.r_spcr] = value;
      if (!enabled()) step_at(no_cycle);
      if (next_step() == no_cycle) put_out(at, false);
      if ((status() & spif) != 0) avr_raise_interrupt(cpu().core(), &spi_.spi);
    });
    on_write(spi_.r_spsr, [this](std::uint8_t value, Cycle /*at*/) {
      status() = (status() & ~spi2x) | (value & spi2x);
    });
    on_write(spi_.r_spdr, [this](std::uint8_t value, Cycle at) { send(value, at); });
    cpu().on_read(spi_.r_spdr, [this] {
      clear_flags();
      return received_;
    });
  }

  void reset() override {
    step_at(no_cycle);
    for (const McuPin pin : {pins().sck, pins().mosi, pins().miso})
      gpio().take_over(pin, Gpio::Override::None);
  }

  /// Step 0 starts the byte, and steps 1 to 16 are the edges of SCK.
  void step() override {
    const Cycle at = next_step();
    const bool leading = edge_ % 2 == 1, late_phase = bit(control(), cpha);
    if (edge_ > 0 && leading != late_phase) {
      const bool one = gpio().read(pins().miso, at);
      shift_ = static_cast<std::uint8_t>(bit(control(), dord) ? shift_ >> 1 | (one ? 0x80 : 0)
                                                              : shift_ << 1 | (one ? 1 : 0));
    } else if (leading == late_phase && edge_ < 16) {
      data_out_ = bit(shift_, bit(control(), dord) ? 0 : 7);
    }
    put_out(at, leading);
    if (++edge_ <= 16) return step_at(at + half_period());
    step_at(no_cycle);
    received_ = shift_;
    avr_raise_interrupt(cpu().core(), &spi_.spi);
  }

 private:
  std::uint8_t control() const { return cpu()[spi_.r_spcr]; }
  std::uint8_t& status() const { return cpu()[spi_.r_spsr]; }
  bool enabled() const { return bit(control(), spe) && bit(control(), mstr); }

  Cycle half_period() const {
    constexpr Cycle dividers[] = {4, 16, 64, 128};
    return dividers[control() & 3] / ((status() & spi2x) != 0 ? 4 : 2);
  }

  void clear_flags() {
    avr_clear_interrupt(cpu().core(), &spi_.spi);
    status() &= ~(spif | wcol);
  }

  void send(std::uint8_t byte, Cycle at) {
    if (next_step() != no_cycle) {
      status() |= wcol;
      return;
    }
    clear_flags();
    shift_ = byte;
    edge_ = 0;
    if (enabled()) start_at(at);
  }

  void put_out(Cycle at, bool clock_active) {
    using Override = Gpio::Override;
    const auto level = [&](bool high) {
      return !enabled() ? Override::None : high ? Override::High : Override::Low;
    };
    gpio().take_over(pins().sck, level(clock_active != bit(control(), cpol)));
    gpio().take_over(pins().mosi, level(data_out_));
    gpio().take_over(pins().miso, enabled() ? Override::Input : Override::None);
    gpio().put_out(at);
  }

  avr_spi_t& spi_;
  std::uint8_t shift_ = 0, received_ = 0;
  int edge_ = 0;
  bool data_out_ = false;
};

}  // namespace

std::unique_ptr<Peripheral> make_spi(const Peripheral::Context& context, avr_spi_t& registers) {
  return std::make_unique<Spi>(context, registers);
}

}  // namespace lcdsim::firmware::avr
