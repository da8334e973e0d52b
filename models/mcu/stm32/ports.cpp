// The registers of the GPIO ports, and an F1's AFIO.

#include "gpio.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class PortRegisters : public Peripheral, PinMux {
 public:
  PortRegisters(Soc& soc, const Block& own, Word idr, Word lckr)
      : Peripheral(soc, own), IDR(idr), LCKK(lckr, 16) {
    port_.mux = this;
  }

  void reset(Cycle at) override {
    Peripheral::reset(at);
    set_reset_values();
    port_.data = 0;
    configure(at);
  }

  Word read(Word offset, Cycle at) override {
    if (offset != IDR) return stored(offset);
    if (drives_display()) soc_.cpu.do_not_skip_loop();
    return soc_.gpio->read(index_, 0xFFFF, at);
  }

  void write(Word offset, Word value, Cycle at) override {
    if (offset == ODR) return put_out(value, at);
    if (offset == BSRR) return put_out((port_.data & ~(value >> 16)) | value, at);
    if (LCKK.is_set_by(offset, value)) soc_.not_modelled(at, "locks on pins");
    stored(offset) = value;
    configure(at);
  }

  bool drives_display() const override { return soc_.board.wired(index_) != 0; }
  bool takes_whole_words(Word /*offset*/) const override { return true; }
  bool reads_pins() const override { return true; }

 protected:
  virtual void set_reset_values() = 0;
  virtual PinModes modes() const = 0;

  void put_out(Word value, Cycle at) {
    soc_.catch_up(at, true);
    const Word changed = std::exchange(port_.data, value & 0xFFFF) ^ (value & 0xFFFF);
    stored(ODR) = port_.data;
    if (const Word taken = changed & port_.outputs & port_.debug & soc_.board.wired(index_)) {
      soc_.report(mcu_rules::pin_taken, at,
                  "{} belongs to the debug port until SWJ_CFG in AFIO->MAPR frees it",
                  to_string(Line{block.name.back(), __builtin_ctz(taken)}));
    }
    soc_.gpio->drive(index_, at);
  }

  const int index_ = block.name.back() - 'A';
  Gpio::Port& port_ = soc_.gpio->ports[index_];

 private:
  void configure(Cycle at) {
    soc_.catch_up(at, true);
    // A timer whose output goes nowhere has not kept its level up to date.
    soc_.reevaluate(at);
    static_cast<PinModes&>(port_) = modes();
    soc_.gpio->reroute(at);
  }

  const Word IDR, ODR = IDR + 4, BSRR = IDR + 8;
  const Field LCKK;
};

/// RM0008, 9.2.
class PortF1 final : public PortRegisters {
  static constexpr Word CRL = 0, CRH = 4, BRR = 0x14;
  static Field MODE(unsigned pin) { return {pin / 8 * 4, pin % 8 * 4 + 1, pin % 8 * 4}; }
  static Field CNF(unsigned pin) { return {pin / 8 * 4, pin % 8 * 4 + 3, pin % 8 * 4 + 2}; }

 public:
  PortF1(Soc& soc, const Block& own) : PortRegisters(soc, own, 8, 0x18) {}

  void write(Word offset, Word value, Cycle at) override {
    offset == BRR ? put_out(port_.data & ~value, at) : PortRegisters::write(offset, value, at);
  }

 private:
  void set_reset_values() override { stored(CRL) = stored(CRH) = 0x44444444; }

  PinModes modes() const override {
    PinModes all;
    all.alternate_inputs = 0xFFFF;
    for (unsigned pin = 0; pin < 16; ++pin) {
      const bool drives = has(MODE(pin));
      const Word configuration = get(CNF(pin));
      (configuration >= 2 ? all.alternates : all.outputs) |= flag(drives, pin);
      all.open_drain |= flag(configuration % 2 == 1, pin);
      all.analog |= flag(!drives && configuration == 0, pin);
      all.pulled_by_data |= flag(!drives && configuration == 2, pin);
    }
    return all;
  }

  bool selects(const PinChoice& choice) const override {
    return (soc_.gpio->remap >> choice.selector & choice.last) == choice.index;
  }
  Frequency fastest(Line pin) const override {
    constexpr Frequency speeds[] = {50_MHz, 10_MHz, 2_MHz, 50_MHz};  // RM0041, table 17
    return speeds[get(MODE(pin.bit()))];
  }
};

/// RM0090, 8.4.
class PortF4 final : public PortRegisters {
  static constexpr Word MODER = 0, OTYPER = 4, OSPEEDR = 8, PUPDR = 0x0C, AFRL = 0x20;
  enum Mode : std::uint8_t { input, output, alternate, analog };
  enum Pull : std::uint8_t { up = 1, down };

 public:
  PortF4(Soc& soc, const Block& own) : PortRegisters(soc, own, 0x10, 0x1C) {}

 private:
  Word setting(Word offset, unsigned pin) const { return get({offset, 2 * pin + 1, 2 * pin}); }

  /// For the debug port's pins.
  void set_reset_values() override {
    if (index_ >= 2) return;
    stored(MODER) = index_ == 0 ? 0xA8000000 : 0x280;
    stored(PUPDR) = index_ == 0 ? 0x64000000 : 0x100;
    stored(OSPEEDR) = index_ == 0 ? 0x0C000000 : 0xC0;
  }

  PinModes modes() const override {
    PinModes all;
    all.open_drain = stored(OTYPER);
    for (unsigned pin = 0; pin < 16; ++pin) {
      const Word mode = setting(MODER, pin), pull = mode != analog ? setting(PUPDR, pin) : 0;
      all.outputs |= flag(mode == output, pin);
      all.alternates |= flag(mode == alternate, pin);
      all.analog |= flag(mode == analog, pin);
      all.pulled_up |= flag(pull == up, pin);
      all.pulled_down |= flag(pull == down, pin);
    }
    all.alternate_inputs = all.alternates;
    return all;
  }

  bool selects(const PinChoice& choice) const override {
    const unsigned pin = choice.pin.bit();
    return get({AFRL + pin / 8 * 4, pin % 8 * 4 + 3, pin % 8 * 4}) == choice.selector;
  }
  Frequency fastest(Line pin) const override {
    // With a load of 10 pF: DS10314, table 55.
    constexpr Frequency speeds[] = {8_MHz, 50_MHz, 100_MHz, 180_MHz};
    return speeds[setting(OSPEEDR, pin.bit())];
  }
};

/// RM0008, 9.4.
class Afio final : public Peripheral {
  static constexpr Word EVCR = 0, MAPR = 4;
  static constexpr Field EVOE{EVCR, 7}, SWJ_CFG{MAPR, 26, 24};

 public:
  Afio(Soc& soc, const Block& own) : Peripheral(soc, own) { give_to_debug_port(0); }

  void write(Word offset, Word value, Cycle at) override {
    stored(offset) = value;
    if (has(EVOE)) soc_.not_modelled(at, "AFIO's event output");
    if (offset != MAPR) return;
    // SWJ_CFG cannot be read, and a value with more than one bit has no effect.
    clear(SWJ_CFG);
    soc_.catch_up(at, true);
    soc_.reevaluate(at);
    if (__builtin_popcount(SWJ_CFG.in(value)) <= 1) give_to_debug_port(SWJ_CFG.in(value));
    soc_.gpio->remap = value;
    soc_.gpio->reroute(at);
  }

 private:
  /// Of PA13 to PA15, PB3 and PB4: all; without NJTRST; only SWD; none.
  void give_to_debug_port(Word swj_cfg) {
    constexpr Word port_a[] = {0xE000, 0xE000, 0x6000, 0, 0}, port_b[] = {0x18, 0x08, 0, 0, 0};
    soc_.gpio->ports[0].debug = port_a[swj_cfg];
    soc_.gpio->ports[1].debug = port_b[swj_cfg];
  }
};

}  // namespace

const Version gpio_f1{make<PortF1>, "CRL CRH IDR ODR BSRR BRR LCKR"},
    gpio_f4{make<PortF4>, "MODER OTYPER OSPEEDR PUPDR IDR ODR BSRR LCKR AFR[0] AFR[1]"},
    afio{make<Afio>, "EVCR MAPR"};

}  // namespace lcdsim::mcu::stm32
