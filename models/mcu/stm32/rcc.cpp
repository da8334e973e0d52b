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

class Rcc : public Peripheral {
 public:
  struct Layout {
    Word CFGR, BDCR, CSR, csr_at_power_on;
    Field PLLSRC, PPRE1, PPRE2;
    Field
        pll_settings;  ///< which can be written only while it is off (RM0090, 7.3.2; RM0041, 6.2.3)
  };

  Rcc(Soc& soc, const Block& own, const Layout& layout) : Peripheral(soc, own), layout_(layout) {
    soc.rcc = this;
    soc.reset_flags = &stored(CSR);
  }

  void reset(Cycle at) override {
    Peripheral::reset(at);
    stored(CR) = 0x83;
    stored(CSR) = layout_.csr_at_power_on;
  }

  void write(Word offset, Word value, Cycle at) override {
    // Each ready bit is just above its enable.
    const Word enables = offset == CR     ? (HSION | HSEON | PLLON | PLLI2SON).mask
                         : offset == BDCR ? LSEON.mask
                         : offset == CSR  ? LSION.mask
                                          : 0;
    if (offset == CFGR) value = merged(value, SWS.mask, stored(CFGR));
    if (offset == CR) value |= source_enables[get(SWS)].mask;
    if (offset == CR && get(SWS) == pll) value |= pll_source().mask;
    if (offset == layout_.pll_settings.offset && has(PLLON)) value = keep_pll_settings(value, at);
    if (offset == CSR) value = merged(value, reset_flags.mask, RMVF.is_in(value) ? 0 : stored(CSR));
    stored(offset) = merged(value, enables << 1, value << 1);
    if (!has(pll_source())) clear(PLLRDY);
    for (const auto& other : soc_.peripherals) {
      if (offset == other->block.gate.offsets.reset && soc_.is_held_in_reset(other->block))
        other->reset(at);
    }
    if (LSEON.is_set_by(offset, value) &&
        (soc_.board.is_wired({'C', 14}) || soc_.board.is_wired({'C', 15})))
      soc_.differs(at, "LSEON takes PC14 and PC15 from the display");
    if (offset == CR || offset == CFGR) switch_clock(at);
  }

 protected:
  virtual double pll_hertz(double hsi, double hse, Cycle at) = 0;

 private:
  enum ClockSource : std::uint8_t { hsi_oscillator, crystal, pll };
  static constexpr Word CR = 0;
  static constexpr Field HSION{CR, 0}, HSITRIM{CR, 7, 3}, HSEON{CR, 16}, PLLON{CR, 24},
      PLLRDY{CR, 25}, PLLI2SON{CR, 26};
  static constexpr Field source_enables[] = {HSION, HSEON, PLLON, {}};

  Field pll_source() const { return has(layout_.PLLSRC) ? HSEON : HSION; }

  Word keep_pll_settings(Word value, Cycle at) {
    const Word kept = merged(value, layout_.pll_settings.mask, stored(layout_.pll_settings.offset));
    // ST's HAL_RCC_DeInit() clears an F1's CFGR both before and after it stops the PLL.
    if (kept != value && (value & ~SWS.mask) != 0)
      soc_.differs(at, "the PLL's settings were written while it was on, and did not change");
    return kept;
  }

  void switch_clock(Cycle at) {
    if ((stored(CR) & source_enables[get(SW)].mask << 1) != 0) put(SWS, get(SW));
    const double hsi = soc_.chip.series->hsi.hertz, hse = soc_.crystal.hertz;
    const Word source = get(SWS), ahb = get(HPRE);
    const double system = source == hsi_oscillator ? hsi
                          : source == crystal      ? hse
                                                   : pll_hertz(hsi, hse, at);
    // There is no division by 32.
    const Frequency rate{system / (ahb < 8 ? 1 : ahb < 12 ? 2 << (ahb - 8) : 4 << (ahb - 8))};
    soc_.catch_up(at, true);
    for (const unsigned bus : {0, 1}) {
      const Word field = get(bus == 0 ? layout_.PPRE1 : layout_.PPRE2);
      soc_.apb_dividers[bus] = field < 4 ? 1 : 2 << (field - 4);
      const Frequency apb{rate.hertz / static_cast<double>(soc_.apb_dividers[bus])},
          highest = soc_.chip.clock_limits().apb[bus];
      if (apb.hertz > highest.hertz && rate.hertz <= soc_.chip.fastest.hertz)
        soc_.differs(at, "APB{} runs at {}; it is made for {}", bus + 1, to_string(apb),
                     to_string(highest));
    }
    constexpr Word untrimmed = 16;
    if (source == pll && !has(layout_.PLLSRC) && get(HSITRIM) != untrimmed)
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

  const Layout layout_;
  const Word CFGR = layout_.CFGR, BDCR = layout_.BDCR, CSR = layout_.CSR;
  const Field SW{CFGR, 1, 0}, SWS{CFGR, 3, 2}, HPRE{CFGR, 7, 4}, LSEON{BDCR, 0}, LSION{CSR, 0},
      RMVF{CSR, 24}, reset_flags{CSR, 31, 24};
};

/// RM0008, 7.3.
class RccF1 final : public Rcc {
  static constexpr Word CFGR = 4, BDCR = 0x20, CSR = 0x24;
  static constexpr Field PPRE1{CFGR, 10, 8}, PPRE2{CFGR, 13, 11}, PLLSRC{CFGR, 16},
      PLLXTPRE{CFGR, 17}, PLLMUL{CFGR, 21, 18};

 public:
  RccF1(Soc& soc, const Block& own)
      : Rcc(soc, own,
            {CFGR, BDCR, CSR, 0x0C000000, PLLSRC, PPRE1, PPRE2, PLLSRC | PLLXTPRE | PLLMUL}) {}

 private:
  double pll_hertz(double hsi, double hse, Cycle /*at*/) override {
    return (has(PLLSRC) ? hse / (1 + get(PLLXTPRE)) : hsi / 2) * std::min(get(PLLMUL) + 2, 16U);
  }
};

/// RM0090, 7.3.
class RccF4 final : public Rcc {
  static constexpr Word PLLCFGR = 4, CFGR = 8, BDCR = 0x70, CSR = 0x74, DCKCFGR = 0x8C;
  static constexpr Field PLLM{PLLCFGR, 5, 0}, PLLN{PLLCFGR, 14, 6}, PLLP{PLLCFGR, 17, 16},
      PLLSRC{PLLCFGR, 22}, PPRE1{CFGR, 12, 10}, PPRE2{CFGR, 15, 13}, TIMPRE{DCKCFGR, 24};

 public:
  RccF4(Soc& soc, const Block& own)
      : Rcc(soc, own,
            {CFGR, BDCR, CSR, 0x0E000000, PLLSRC, PPRE1, PPRE2, PLLM | PLLN | PLLP | PLLSRC}) {}

  void reset(Cycle at) override {
    Rcc::reset(at);
    stored(PLLCFGR) = 0x24003010;
  }

  void write(Word offset, Word value, Cycle at) override {
    Rcc::write(offset, value, at);
    if (has(TIMPRE)) soc_.not_modelled(at, "the timers' faster clock, TIMPRE");
  }

 private:
  double pll_hertz(double hsi, double hse, Cycle at) override {
    const double input = (has(PLLSRC) ? hse : hsi) / std::max(get(PLLM), 2U),
                 vco = input * get(PLLN);
    const bool is_input_wrong = input < 0.95e6 || input > 2.1e6;
    if (!has(PLLSRC) && is_input_wrong)
      soc_.differs(at, "the PLL's input is {}; it must be 1 to 2 MHz", to_string(Frequency{input}));
    if (!is_input_wrong && (vco < 100e6 || vco > 432e6))
      soc_.differs(at, "the PLL's VCO runs at {}; it must be 100 to 432 MHz",
                   to_string(Frequency{vco}));
    if (has(PLLSRC) && is_input_wrong) {
      soc_.report(mcu_rules::clock_range, at,
                  "with a crystal of {} the PLL's input is {}; it must be 1 to 2 MHz",
                  to_string(soc_.crystal), to_string(Frequency{input}));
    }
    return input * std::max(get(PLLN), 2U) / (2 + 2 * get(PLLP));
  }
};

class Flash final : public Peripheral {
 public:
  static constexpr Word ACR = 0, KEYR = 4;
  struct Layout {
    Field prefetch, prefetch_status, cache;
    int line_bytes;
    Word reset_value;
  };

  Flash(Soc& soc, const Block& own, const Layout& layout) : Peripheral(soc, own), layout_(layout) {}

  void reset(Cycle at) override { write(ACR, layout_.reset_value, at); }

  void write(Word offset, Word value, Cycle at) override {
    constexpr Field LATENCY{ACR, 2, 0};
    if (offset == KEYR) soc_.not_modelled(at, "writes to the flash");
    if (offset != ACR) return;
    stored(ACR) = value;
    put(layout_.prefetch_status, get(layout_.prefetch));
    soc_.cpu.set_flash_timing({static_cast<int>(get(LATENCY)), layout_.line_bytes,
                               has(layout_.prefetch | layout_.cache), has(layout_.cache)});
    check_wait_states(soc_, at);
  }

 private:
  const Layout& layout_;
};

// RM0008, 3.3.3, and RM0090, 3.9.1.
constexpr Field PRFTBE{Flash::ACR, 4}, PRFTBS{Flash::ACR, 5}, PRFTEN{Flash::ACR, 8},
    ICEN{Flash::ACR, 9};
constexpr Flash::Layout f1_flash{PRFTBE, PRFTBS, {}, 8, PRFTBE.mask},
    f4_flash{PRFTEN, {}, ICEN, 16, 0};
constexpr std::string_view flash_registers = "ACR KEYR OPTKEYR SR CR";

}  // namespace

const Version rcc_f1{make<RccF1>, "CR CFGR CIR APB2RSTR APB1RSTR AHBENR APB2ENR APB1ENR BDCR CSR"},
    rcc_f4{make<RccF4>, "CR PLLCFGR CFGR CIR"}, flash_f1{make<Flash, f1_flash>, flash_registers},
    flash_f4{make<Flash, f4_flash>, flash_registers};

}  // namespace lcdsim::mcu::stm32
