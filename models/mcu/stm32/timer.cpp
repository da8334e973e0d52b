// A timer's time base and compare channels. It counts only when it is looked at, has to interrupt,
// or moves a pin of the display.

#include "gpio.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class Timer final : public Peripheral {
  static constexpr Word CR1 = 0, SMCR = 8, DIER = 0x0C, SR = 0x10, EGR = 0x14, CCMR1 = 0x18,
                        CCER = 0x20, CNT = 0x24, PSC = 0x28, ARR = 0x2C, RCR = 0x30, CCR1 = 0x34,
                        BDTR = 0x44;
  enum Cr1 : std::uint8_t { CEN, UDIS, URS, OPM, DIR, ARPE = 7 };
  static constexpr Word UIF = 1, compare_flags = 0x1E, BKE = 1 << 12, AOE = 1 << 14, MOE = 1 << 15;
  enum class OutputMode : std::uint8_t {
    Frozen,
    Set,
    Clear,
    Toggle,
    ForceLow,
    ForceHigh,
    Pwm1,
    Pwm2
  };

 public:
  using Peripheral::Peripheral;

  void reset(Cycle at) override {
    Peripheral::reset(at);
    stored(ARR) = top_ = largest_;
    prescaler_ = repeats_ = 0;
    compares_ = {};
    is_active_ = {};
    update(at);
  }

  Word read(Word offset, Cycle at) override {
    count_until(at);
    if (has(CEN) && offset == CNT) soc_.cpu.skip_loop_until(counted_at_ + tick());
    if (has(CEN) && (offset == SR || offset == CR1))
      soc_.cpu.skip_loop_until(counted_at_ + ticks_to(compare_flags & ~stored(SR)) * tick());
    return stored(offset);
  }

  void write(Word offset, Word value, Cycle at) override {
    count_until(at);
    if (offset != EGR)
      stored(offset) = offset == SR ? stored(SR) & value : offset >= CNT ? value & largest_ : value;
    if (!is_advanced_) stored(RCR) = 0;
    if (!has(ARPE)) top_ = stored(ARR);
    for (unsigned channel = 0; channel < 4; ++channel) {
      if (!is_preloaded(channel)) compares_[channel] = stored(CCR1 + 4 * channel);
    }
    if (offset == EGR && bit(value, 0)) {
      reload(!has(URS));
      stored(CNT) = has(DIR) ? top_ : 0;
      counted_at_ = at;
    }
    if (offset == EGR) stored(SR) |= value & compare_flags;
    if (offset == CR1 && bits(value, 6, 5) != 0)
      soc_.not_modelled(at, "a timer's centre-aligned mode");
    if (offset == SMCR && (value & 0x4007) != 0)
      soc_.not_modelled(at, "a timer's slave or encoder mode");
    if (offset == CCER && (value & 0x4444) != 0)
      soc_.not_modelled(at, "a timer's complementary outputs");
    if (((stored(CCMR1) | stored(CCMR1 + 4)) & 0x0303) != 0)
      soc_.not_modelled(at, "a timer's input capture");
    if (offset == BDTR && (value & BKE) != 0) soc_.not_modelled(at, "a timer's break input");
    if (offset == DIER && value >> 8 != 0) soc_.not_modelled(at, "a timer's DMA requests");
    update(at);
  }

  void reevaluate(Cycle at) override { update(at); }

 private:
  bool has(Cr1 field) const { return bit(stored(CR1), field); }
  /// Its byte of CCMR1 or CCMR2.
  Word set_up_of(unsigned channel) const {
    return stored(CCMR1 + channel / 2 * 4) >> channel % 2 * 8;
  }
  bool is_preloaded(unsigned channel) const { return bit(set_up_of(channel), 3); }
  OutputMode mode_of(unsigned channel) const {
    return static_cast<OutputMode>(bits(set_up_of(channel), 6, 4));
  }
  /// A timer runs at twice its bus's clock, unless that is the CPU's.
  Cycle tick() const {
    return std::max(soc_.divider_at(block.base) / 2, Cycle{1}) * (prescaler_ + 1);
  }

  /// To the end of the period, or the first compare of those in `flags`.
  Cycle ticks_to(Word flags) const {
    const Word count = stored(CNT);
    Cycle ticks = Cycle{has(DIR) ? count : (count <= top_ ? top_ : largest_) - count} + 1;
    for (unsigned channel = 0; channel < 4; ++channel) {
      const Word compare = compares_[channel];
      if (bit(flags, channel + 1) && (has(DIR) ? compare < count : compare > count))
        ticks = std::min<Cycle>(ticks, has(DIR) ? count - compare : compare - count);
    }
    return ticks;
  }

  void reload(bool sets_flag) {
    if (has(UDIS)) return;
    prescaler_ = stored(PSC) & 0xFFFF;
    top_ = stored(ARR);
    repeats_ = stored(RCR) & 0xFF;
    for (unsigned channel = 0; channel < 4; ++channel)
      compares_[channel] = stored(CCR1 + 4 * channel);
    if ((stored(BDTR) & AOE) != 0) stored(BDTR) |= MOE;
    if (sets_flag) stored(SR) |= UIF;
  }

  void match(unsigned channel) {
    stored(SR) |= flag(true, channel + 1);
    const OutputMode mode = mode_of(channel);
    if (mode == OutputMode::Toggle) is_active_[channel] = !is_active_[channel];
    if (mode == OutputMode::Set || mode == OutputMode::Clear)
      is_active_[channel] = mode == OutputMode::Set;
  }

  /// Returns whether the display sees it.
  bool put_out(unsigned channel, Cycle at) {
    const OutputMode mode = mode_of(channel);
    const bool is_below = stored(CNT) < Cycle{compares_[channel]} + (has(DIR) ? 1 : 0);
    if (mode >= OutputMode::ForceLow)
      is_active_[channel] = mode >= OutputMode::Pwm1 ? is_below == (mode == OutputMode::Pwm1)
                                                     : mode == OutputMode::ForceHigh;
    const bool is_on = bit(stored(CCER), 4 * channel) && bits(set_up_of(channel), 1, 0) == 0 &&
                       (!is_advanced_ || (stored(BDTR) & MOE) != 0);
    Signal& output = outputs_[channel];
    is_on ? output.set(is_active_[channel] != bit(stored(CCER), 4 * channel + 1), at)
          : output.set(Level::Floating, at);
    return is_on && soc_.board.is_wired(output.pin());
  }

  void count_until(Cycle at) {
    for (int periods = 0; has(CEN) && top_ != 0 && at >= counted_at_ + tick();) {
      const Cycle ticks = std::min((at - counted_at_) / tick(), ticks_to(compare_flags));
      const bool wraps = ticks == ticks_to(0), is_past_top = !has(DIR) && stored(CNT) > top_;
      counted_at_ += ticks * tick();
      stored(CNT) = (stored(CNT) + static_cast<Word>(has(DIR) ? -ticks : ticks)) & largest_;
      if (wraps && !is_past_top && repeats_-- == 0) {
        repeats_ = 0;
        reload(true);
        if (has(OPM)) stored(CR1) &= ~flag(true, CEN);
        // By now every flag is set that ever will be.
        const Cycle period = tick() * (Cycle{top_} + 1) * (repeats_ + 1);
        if (++periods == 2) counted_at_ += (at - counted_at_) / period * period;
      }
      if (wraps) stored(CNT) = has(DIR) ? top_ : 0;
      for (unsigned channel = 0; channel < 4; ++channel) {
        if (compares_[channel] == stored(CNT)) match(channel);
        if (wraps && compares_[channel] > top_) stored(SR) |= flag(true, channel + 1);
      }
    }
    if (!has(CEN) || top_ == 0) counted_at_ = at;
  }

  void update(Cycle at) {
    count_until(at);
    const Word enabled = stored(DIER) & (UIF | compare_flags), due = stored(SR) & enabled;
    set_interrupt(0, (is_advanced_ ? due & UIF : due) != 0);
    if (is_advanced_) set_interrupt(1, (due & compare_flags) != 0);
    Word watched = enabled;
    for (unsigned channel = 0; channel < 4; ++channel)
      watched |= flag(put_out(channel, at), channel + 1);
    soc_.scheduler.set(alarm_, has(CEN) && top_ != 0 && watched != 0
                                   ? counted_at_ + ticks_to(watched) * tick()
                                   : no_cycle);
  }

  /// TIM1 and TIM8.
  const bool is_advanced_ = block.interrupts.size() > 1;
  const Word largest_ =
      ones(!soc_.chip.is_f1() && (block.name == "TIM2" || block.name == "TIM5") ? 32 : 16);
  // In use, as against those in the registers.
  Word top_ = 0, prescaler_ = 0, repeats_ = 0;
  std::array<Word, 4> compares_{};
  std::array<bool, 4> is_active_{};  ///< OCxREF
  Signal outputs_[4] = {
      {soc_, block, "CH1"}, {soc_, block, "CH2"}, {soc_, block, "CH3"}, {soc_, block, "CH4"}};
  Cycle counted_at_ = 0;
  Alarm alarm_{[this](Cycle at) { update(at); }};
};

}  // namespace

std::unique_ptr<Peripheral> make_timer(Soc& soc, const Block& block) {
  return std::make_unique<Timer>(soc, block);
}

}  // namespace lcdsim::mcu::stm32
