// An ADC's regular sequence, started by the program.

#include "dma.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class Adc : public Peripheral {
 public:
  struct Layout {
    Field SWSTART, JSWSTART, RES, EOCS;
    std::array<Cycle, 8> sampling_clocks;  ///< by SMP
    Voltage temperature_sensor;            ///< typical
  };

  Adc(Soc& soc, const Block& own, const Layout& layout) : Peripheral(soc, own), layout_(layout) {}

  void reset(Cycle at) override {
    Peripheral::reset(at);
    write(CR2, 0, at);
  }

  Word read(Word offset, Cycle at) override {
    if (offset == DR && has(EOC)) write(SR, ~EOC.mask, at);
    return stored(offset);
  }

  void write(Word offset, Word value, Cycle at) override {
    soc_.cpu.do_not_skip_loop();
    const bool starts = offset == CR2 && is_start(value, at) && ADON.is_in(value);
    stored(offset) = offset == SR ? stored(SR) & value : value;
    clear(layout_.SWSTART | CAL | RSTCAL);
    if (has_trigger() && has(ADON)) soc_.not_modelled(at, "an ADC's external trigger");
    if (has(layout_.JSWSTART)) soc_.not_modelled(at, "an ADC's injected channels");
    if (has(JAUTO | DISCEN | JAWDEN | AWDEN))
      soc_.not_modelled(at, "an ADC's watchdog, or its discontinuous or automatic modes");
    if (offset == 0x100 + CR2 || offset == 0x200 + CR2) soc_.not_modelled(at, "ADC2 and ADC3");
    if (!has(ADON)) soc_.scheduler.cancel(done_);
    if (starts && !done_.is_set()) convert(0, at);
    set_interrupt(0, has(EOC) && has(EOCIE));
  }

 protected:
  static constexpr Word SR = 0, CR1 = 4, CR2 = 8, SMPR2 = 0x10, SQR1 = 0x2C, SQR3 = 0x34, DR = 0x4C;

  /// For a value that is about to be written to CR2.
  virtual bool is_start(Word control, Cycle at) = 0;
  virtual bool has_trigger() const = 0;
  /// ADCPRE.
  virtual Word prescaler() const = 0;

 private:
  static constexpr Field EOC{SR, 1}, STRT{SR, 4}, EOCIE{CR1, 5}, SCAN{CR1, 8}, JAUTO{CR1, 10},
      DISCEN{CR1, 11}, JAWDEN{CR1, 22}, AWDEN{CR1, 23};
  static constexpr Field ADON{CR2, 0}, CONT{CR2, 1}, CAL{CR2, 2}, RSTCAL{CR2, 3}, DMA{CR2, 8},
      ALIGN{CR2, 11}, L{SQR1, 23, 20};

  Word channel() const { return stored(SQR3 - rank_ / 6 * 4) >> 5 * (rank_ % 6) & 0x1F; }
  unsigned resolution() const { return 12 - 2 * get(layout_.RES); }

  void convert(Word rank, Cycle at) {
    rank_ = rank;
    set(STRT);
    const Word smp = stored(SMPR2 - channel() / 10 * 4) >> 3 * (channel() % 10) & 7;
    const Cycle clocks = layout_.sampling_clocks[smp] + resolution();
    soc_.scheduler.set(done_, at + clocks * 2 * (prescaler() + 1) * soc_.divider_at(block.base));
  }

  /// The reference is at its typical value.
  double volts(Cycle at) {
    const int number = static_cast<int>(channel());
    if (number >= 16) return number == 17 ? 1.2 : layout_.temperature_sensor.volts;
    const Line pin = number < 8    ? Line{'A', number}
                     : number < 10 ? Line{'B', number - 8}
                                   : Line{'C', number - 10};
    soc_.catch_up(at, true);
    return soc_.board.voltage(soc_.time_of(at), pin).volts;
  }

  void finish(Cycle at) {
    const double max = ones(resolution());
    const auto code = static_cast<Word>(
        std::clamp(volts(at) / soc_.board.supply().volts * (max + 1) + 0.5, 0.0, max));
    stored(DR) = has(ALIGN) ? code << (resolution() == 6 ? 2 : 16 - resolution()) : code;
    const bool is_last = !has(SCAN) || rank_ >= get(L);
    if (is_last || has(layout_.EOCS)) set(EOC);
    if (Stream* const stream = has(DMA) ? request_.stream() : nullptr) {
      stream->push(stored(DR), at);
      clear(EOC);
    }
    if (!is_last || has(CONT)) convert(is_last ? 0 : rank_ + 1, at);
    set_interrupt(0, has(EOC) && has(EOCIE));
  }

  const Layout layout_;
  Word rank_ = 0;
  DmaRequest request_{soc_, block, "RX", DR};
  Alarm done_{[this](Cycle at) { finish(at); }};
};

/// RM0008, 11.12.
class AdcF1 final : public Adc {
  static constexpr Field EXTSEL{CR2, 19, 17}, EXTTRIG{CR2, 20}, JSWSTART{CR2, 21}, SWSTART{CR2, 22};
  static constexpr Field ADCPRE{4, 15, 14};  ///< in RCC_CFGR
  static constexpr Word by_software = 7;

 public:
  AdcF1(Soc& soc, const Block& own)
      : Adc(soc, own, {SWSTART, JSWSTART, {}, {}, {2, 8, 14, 29, 42, 56, 72, 240}, 1.43_V}) {}

 private:
  bool is_start(Word control, Cycle at) override {
    if (SWSTART.is_in(control) && (!EXTTRIG.is_in(control) || EXTSEL.in(control) != by_software))
      soc_.differs(at, "SWSTART starts {} only with EXTTRIG and an EXTSEL of 7", block.name);
    // It also starts when ADON is written again.
    return SWSTART.is_in(control) || control == stored(CR2);
  }
  bool has_trigger() const override { return has(EXTTRIG) && get(EXTSEL) != by_software; }
  Word prescaler() const override { return soc_.rcc->get(ADCPRE); }
};

/// RM0090, 13.13.
class AdcF4 final : public Adc {
  static constexpr Word CCR = 0x304;
  static constexpr Field RES{CR1, 25, 24}, EOCS{CR2, 10}, JSWSTART{CR2, 22}, EXTEN{CR2, 29, 28},
      SWSTART{CR2, 30}, ADCPRE{CCR, 17, 16};

 public:
  AdcF4(Soc& soc, const Block& own)
      : Adc(soc, own, {SWSTART, JSWSTART, RES, EOCS, {3, 15, 28, 56, 84, 112, 144, 480}, 0.76_V}) {}

 private:
  bool is_start(Word control, Cycle /*at*/) override { return SWSTART.is_in(control); }
  bool has_trigger() const override { return has(EXTEN); }
  Word prescaler() const override { return get(ADCPRE); }
};

}  // namespace

const Version adc_f1{make<AdcF1>, "SR CR1 CR2"}, adc_f4{make<AdcF4>, "SR CR1 CR2"};

}  // namespace lcdsim::mcu::stm32
