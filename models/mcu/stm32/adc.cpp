// An ADC's regular sequence, started by the program.

#include "dma.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class Adc final : public Peripheral {
  static constexpr Word SR = 0, CR1 = 4, CR2 = 8, SMPR2 = 0x10, SQR1 = 0x2C, SQR3 = 0x34, DR = 0x4C,
                        CCR = 0x304;
  static constexpr Word EOC = 1 << 1, STRT = 1 << 4, EOCIE = 1 << 5, SCAN = 1 << 8;
  static constexpr Word ADON = 1, CONT = 1 << 1, calibrating = 3 << 2, DMA = 1 << 8, EOCS = 1 << 10,
                        ALIGN = 1 << 11;

 public:
  using Peripheral::Peripheral;

  void reset(Cycle at) override {
    Peripheral::reset(at);
    write(CR2, 0, at);
  }

  Word read(Word offset, Cycle at) override {
    if (offset == DR && has(SR, EOC)) write(SR, ~EOC, at);
    return stored(offset);
  }

  void write(Word offset, Word value, Cycle at) override {
    soc_.cpu.do_not_skip_loop();
    const Word swstart = is_f1_ ? 1 << 22 : 1 << 30;
    // An F1 also starts when ADON is written again.
    const bool starts = offset == CR2 && (value & ADON) != 0 &&
                        ((value & swstart) != 0 || (is_f1_ && value == stored(CR2)));
    stored(offset) = offset == SR    ? stored(SR) & value
                     : offset == CR2 ? value & ~(swstart | calibrating)
                                     : value;
    const bool has_trigger = is_f1_ ? bit(stored(CR2), 20) && bits(stored(CR2), 19, 17) != 7
                                    : bits(stored(CR2), 29, 28) != 0;
    if (is_f1_ && offset == CR2 && (value & swstart) != 0 && bits(value, 20, 17) != 0xF)
      soc_.differs(at, "SWSTART starts {} only with EXTTRIG and an EXTSEL of 7", block.name);
    if (has_trigger && has(CR2, ADON)) soc_.not_modelled(at, "an ADC's external trigger");
    if (offset == CR2 && bit(value, is_f1_ ? 21 : 22))
      soc_.not_modelled(at, "an ADC's injected channels");
    if (offset == CR1 && (value & 0x00C00C00) != 0)
      soc_.not_modelled(at, "an ADC's watchdog, or its discontinuous or automatic modes");
    if (offset == 0x108 || offset == 0x208) soc_.not_modelled(at, "ADC2 and ADC3");
    if (!has(CR2, ADON)) soc_.scheduler.cancel(done_);
    if (starts && !done_.is_set()) convert(0, at);
    set_interrupt(0, has(SR, EOC) && has(CR1, EOCIE));
  }

 private:
  bool has(Word offset, Word field) const { return (stored(offset) & field) != 0; }
  Word channel() const { return stored(SQR3 - rank_ / 6 * 4) >> 5 * (rank_ % 6) & 0x1F; }
  unsigned resolution() const { return is_f1_ ? 12 : 12 - 2 * bits(stored(CR1), 25, 24); }

  void convert(Word rank, Cycle at) {
    constexpr Cycle f1_samples[] = {2, 8, 14, 29, 42, 56, 72, 240},
                    f4_samples[] = {3, 15, 28, 56, 84, 112, 144, 480};
    constexpr Word rcc_cfgr = 0x40021004;
    rank_ = rank;
    stored(SR) |= STRT;
    const Word sample = stored(SMPR2 - channel() / 10 * 4) >> 3 * (channel() % 10) & 7;
    const Word prescaler =
        is_f1_ ? bits(soc_.read_register(rcc_cfgr, at), 15, 14) : bits(stored(CCR), 17, 16);
    const Cycle clocks = (is_f1_ ? f1_samples : f4_samples)[sample] + resolution();
    soc_.scheduler.set(done_, at + clocks * 2 * (prescaler + 1) * soc_.divider_at(block.base));
  }

  /// The temperature sensor and the reference are at their typical values.
  double volts(Cycle at) {
    const int number = static_cast<int>(channel());
    if (number >= 16) return number == 17 ? 1.2 : is_f1_ ? 1.43 : 0.76;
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
    stored(DR) = has(CR2, ALIGN) ? code << (resolution() == 6 ? 2 : 16 - resolution()) : code;
    const bool is_last = !has(CR1, SCAN) || rank_ >= bits(stored(SQR1), 23, 20);
    if (is_last || (!is_f1_ && has(CR2, EOCS))) stored(SR) |= EOC;
    if (Stream* const stream = has(CR2, DMA) ? request_.stream() : nullptr) {
      stream->push(stored(DR), at);
      stored(SR) &= ~EOC;
    }
    if (!is_last || has(CR2, CONT)) convert(is_last ? 0 : rank_ + 1, at);
    set_interrupt(0, has(SR, EOC) && has(CR1, EOCIE));
  }

  const bool is_f1_ = soc_.chip.is_f1();
  Word rank_ = 0;
  DmaRequest request_{soc_, block, "RX", DR};
  Alarm done_{[this](Cycle at) { finish(at); }};
};

}  // namespace

std::unique_ptr<Peripheral> make_adc(Soc& soc, const Block& block) {
  return std::make_unique<Adc>(soc, block);
}

}  // namespace lcdsim::mcu::stm32
