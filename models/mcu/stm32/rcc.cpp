// The clock tree, and the flash's wait states. Every oscillator is ready as soon as it is on.

#include <lcdsim/buses/checks/mcu_rules.hpp>

#include "soc.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

void check_wait_states(Soc& soc, Cycle at) {
  const Frequency rate = soc.scheduler.clock().rate();
  const std::vector<Frequency>& highest = soc.chip.clock_limits().flash;
  const auto waits = static_cast<std::size_t>(soc.cpu.flash_timing().wait_states);
  if (waits >= highest.size() || rate.hertz <= highest[waits].hertz) return;
  soc.report(mcu_rules::clock_range.worded("the flash is too slow for the clock",
                                           "raise LATENCY in FLASH->ACR before the clock"),
             at, "the CPU runs at {} with {}", to_string(rate), counted(waits, "wait state"));
}

class Rcc final : public Peripheral {
 public:
  using Peripheral::Peripheral;

  void reset(Cycle at) override {
    Peripheral::reset(at);
    stored(CR) = 0x83;
    stored(CSR) = is_f1_ ? 0x0C000000 : 0x0E000000;
    if (!is_f1_) stored(PLLCFGR) = 0x24003010;
  }

  void write(Word offset, Word value, Cycle at) override {
    // Each ready bit is just above its enable.
    const Word enables = offset == CR ? 0x05010001 : offset == BDCR || offset == CSR ? 1 : 0;
    if (offset == CFGR) value = merged(value, 0xC, stored(CFGR));
    if (offset == CR) value |= source_enables[bits(stored(CFGR), 3, 2)];
    if (offset == CR && bits(stored(CFGR), 3, 2) == 2) value |= pll_source();
    if (offset == PLLCFGR && (stored(CR) & PLLON) != 0) value = keep_pll_settings(value, at);
    if (offset == CSR) value = merged(value, 0xFF000000, bit(value, 24) ? 0 : stored(CSR));
    stored(offset) = merged(value, enables << 1, value << 1);
    if ((stored(CR) & pll_source()) == 0) stored(CR) &= ~PLLRDY;
    for (const auto& other : soc_.peripherals) {
      if (offset == soc_.reset_register_of(other->block) && soc_.is_held_in_reset(other->block))
        other->reset(at);
    }
    if (offset == BDCR && bit(value, 0) && (soc_.board.wired('C' - 'A') & 0xC000) != 0)
      soc_.differs(at, "LSEON takes PC14 and PC15 from the display");
    if (offset == DCKCFGR && bit(value, 24))
      soc_.not_modelled(at, "the timers' faster clock, TIMPRE");
    if (offset == CR || offset == CFGR) switch_clock(at);
  }

 private:
  static constexpr Word HSION = 1, HSEON = 1 << 16, PLLON = 1 << 24, PLLRDY = 1 << 25;
  static constexpr Word source_enables[] = {HSION, HSEON, PLLON, 0};

  Word pll_source() const { return bit(stored(PLLCFGR), is_f1_ ? 16 : 22) ? HSEON : HSION; }

  /// They can be written only while the PLL is off (RM0090, 7.3.2; RM0041, 6.2.3).
  Word keep_pll_settings(Word value, Cycle at) {
    const Word kept = merged(value, is_f1_ ? 0x003F0000 : 0x00437FFF, stored(PLLCFGR));
    // ST's HAL_RCC_DeInit() clears an F1's CFGR both before and after it stops the PLL.
    if (kept != value && (value & ~Word{0xC}) != 0)
      soc_.differs(at, "the PLL's settings were written while it was on, and did not change");
    return kept;
  }

  double pll_hertz(Cycle at) {
    const double hsi = soc_.chip.series->hsi.hertz, hse = soc_.crystal.hertz;
    if (const Word value = stored(CFGR); is_f1_)
      return (bit(value, 16) ? hse / (1 + bits(value, 17, 17)) : hsi / 2) *
             std::min(bits(value, 21, 18) + 2, 16U);
    const Word value = stored(PLLCFGR);
    const double input = (bit(value, 22) ? hse : hsi) / std::max(bits(value, 5, 0), 2U);
    const double vco = input * bits(value, 14, 6);
    const bool is_input_wrong = input < 0.95e6 || input > 2.1e6;
    if (!bit(value, 22) && is_input_wrong)
      soc_.differs(at, "the PLL's input is {}; it must be 1 to 2 MHz", to_string(Frequency{input}));
    if (!is_input_wrong && (vco < 100e6 || vco > 432e6))
      soc_.differs(at, "the PLL's VCO runs at {}; it must be 100 to 432 MHz",
                   to_string(Frequency{vco}));
    if (bit(value, 22) && is_input_wrong) {
      soc_.report(mcu_rules::clock_range, at,
                  "with a crystal of {} the PLL's input is {}; it must be 1 to 2 MHz",
                  to_string(soc_.crystal), to_string(Frequency{input}));
    }
    return input * std::max(bits(value, 14, 6), 2U) / (2 + 2 * bits(value, 17, 16));
  }

  void switch_clock(Cycle at) {
    Word& config = stored(CFGR);
    if ((stored(CR) & source_enables[config & 3] << 1) != 0)
      config = merged(config, 0xC, config << 2);
    const Word source = bits(config, 3, 2), ahb = bits(config, 7, 4);
    const double system = source == 0   ? soc_.chip.series->hsi.hertz
                          : source == 1 ? soc_.crystal.hertz
                                        : pll_hertz(at);
    // There is no division by 32.
    const Frequency rate{system / (ahb < 8 ? 1 : ahb < 12 ? 2 << (ahb - 8) : 4 << (ahb - 8))};
    soc_.catch_up(at, true);
    for (const unsigned bus : {0, 1}) {
      const Word field = config >> ((is_f1_ ? 8 : 10) + 3 * bus) & 7;
      soc_.apb_dividers[bus] = field < 4 ? 1 : 2 << (field - 4);
      const Frequency apb{rate.hertz / static_cast<double>(soc_.apb_dividers[bus])},
          highest = soc_.chip.clock_limits().apb[bus];
      if (apb.hertz > highest.hertz && rate.hertz <= soc_.chip.fastest.hertz)
        soc_.differs(at, "APB{} runs at {}; it is made for {}", bus + 1, to_string(apb),
                     to_string(highest));
    }
    constexpr Word untrimmed = 16;
    if (source == 2 && pll_source() == HSION && bits(stored(CR), 7, 3) != untrimmed)
      soc_.not_modelled(at, "HSITRIM");
    if (rate.hertz == soc_.scheduler.clock().rate().hertz) return;
    soc_.scheduler.set_clock({at, soc_.time_of(at), rate});
    soc_.cpu.yield();
    if (rate.hertz > soc_.chip.fastest.hertz) {
      soc_.report(mcu_rules::clock_range, at,
                  "with a crystal of {} the CPU runs at {}; it is made for {}",
                  to_string(soc_.crystal), to_string(rate), to_string(soc_.chip.fastest));
    } else {
      check_wait_states(soc_, at);
    }
  }

  const bool is_f1_ = soc_.chip.is_f1();
  // An F1 has the PLL's settings in CFGR.
  const Word CR = 0, PLLCFGR = 4, CFGR = is_f1_ ? 4 : 8, BDCR = is_f1_ ? 0x20 : 0x70,
             CSR = BDCR + 4, DCKCFGR = 0x8C;
};

class Flash final : public Peripheral {
 public:
  using Peripheral::Peripheral;

  void reset(Cycle at) override { write(ACR, soc_.chip.is_f1() ? 0x10 : 0, at); }

  void write(Word offset, Word value, Cycle at) override {
    if (offset == KEYR) soc_.not_modelled(at, "writes to the flash");
    if (offset != ACR) return;
    const int waits = static_cast<int>(value & 7);
    const bool is_f1 = soc_.chip.is_f1();
    stored(ACR) = is_f1 ? merged(value, 0x20, value << 1) : value;
    soc_.cpu.set_flash_timing(
        is_f1 ? FlashTiming{waits, 8, bit(value, 4), false}
              : FlashTiming{waits, 16, bit(value, 8) || bit(value, 9), bit(value, 9)});
    check_wait_states(soc_, at);
  }

 private:
  static constexpr Word ACR = 0, KEYR = 4;
};

}  // namespace

std::unique_ptr<Peripheral> make_rcc(Soc& soc, const Block& block) {
  return std::make_unique<Rcc>(soc, block);
}
std::unique_ptr<Peripheral> make_flash(Soc& soc, const Block& block) {
  return std::make_unique<Flash>(soc, block);
}

}  // namespace lcdsim::mcu::stm32
