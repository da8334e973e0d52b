// A timer's time base and compare channels. It counts only when it is looked at, has to interrupt,
// or moves a pin of the display.

#include "gpio.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class Timer final : public Peripheral {
  static constexpr Word CR1 = 0, SMCR = 8, DIER = 0x0C, SR = 0x10, EGR = 0x14, CCMR1 = 0x18,
                        CCER = 0x20, CNT = 0x24, PSC = 0x28, ARR = 0x2C, RCR = 0x30, CCR1 = 0x34,
                        BDTR = 0x44;
  static constexpr Field CEN{CR1, 0}, UDIS{CR1, 1}, URS{CR1, 2}, OPM{CR1, 3}, DIR{CR1, 4},
      CMS{CR1, 6, 5}, ARPE{CR1, 7}, SMS{SMCR, 2, 0}, ECE{SMCR, 14}, UG{EGR, 0}, BKE{BDTR, 12},
      AOE{BDTR, 14}, MOE{BDTR, 15};
  // These have the same place in SR, DIER and EGR.
  static constexpr Word UIF = 1, compare_flags = 0x1E;
  static constexpr Unmodelled features[] = {{CMS, "a timer's centre-aligned mode"},
                                            {SMS | ECE, "a timer's slave or encoder mode"},
                                            {BKE, "a timer's break input"},
                                            {{DIER, 31, 8}, "a timer's DMA requests"}};
  // The fields of a channel.
  static Field in_ccmr(unsigned channel, unsigned high, unsigned low) {
    return {CCMR1 + channel / 2 * 4, channel % 2 * 8 + high, channel % 2 * 8 + low};
  }
  static Field CCxS(unsigned channel) { return in_ccmr(channel, 1, 0); }
  static Field OCxPE(unsigned channel) { return in_ccmr(channel, 3, 3); }
  static Field OCxM(unsigned channel) { return in_ccmr(channel, 6, 4); }
  static Field CCxE(unsigned channel) { return {CCER, 4 * channel}; }
  static Field CCxP(unsigned channel) { return {CCER, 4 * channel + 1}; }
  static Field CCxNE(unsigned channel) { return {CCER, 4 * channel + 2}; }
  static Field CCxIF(unsigned channel) { return {SR, channel + 1}; }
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
  Timer(Soc& soc, const Block& own, unsigned width = 16)
      : Peripheral(soc, own), largest_(ones(width)) {}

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
      if (!has(OCxPE(channel))) compares_[channel] = stored(CCR1 + 4 * channel);
      if (has(CCxNE(channel))) soc_.not_modelled(at, "a timer's complementary outputs");
      if (has(CCxS(channel))) soc_.not_modelled(at, "a timer's input capture");
    }
    if (UG.is_set_by(offset, value)) {
      reload(!has(URS));
      stored(CNT) = has(DIR) ? top_ : 0;
      counted_at_ = at;
    }
    if (offset == EGR) stored(SR) |= value & compare_flags;
    report_use_of(features, at);
    update(at);
  }

  void reevaluate(Cycle at) override { update(at); }

 private:
  OutputMode mode_of(unsigned channel) const { return static_cast<OutputMode>(get(OCxM(channel))); }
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
      if (CCxIF(channel).is_in(flags) && (has(DIR) ? compare < count : compare > count))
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
    if (has(AOE)) set(MOE);
    if (sets_flag) stored(SR) |= UIF;
  }

  void match(unsigned channel) {
    set(CCxIF(channel));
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
    const bool is_on = has(CCxE(channel)) && !has(CCxS(channel)) && (!is_advanced_ || has(MOE));
    Signal& output = outputs_[channel];
    is_on ? output.set(is_active_[channel] != has(CCxP(channel)), at)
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
        if (has(OPM)) clear(CEN);
        // By now every flag is set that ever will be.
        const Cycle period = tick() * (Cycle{top_} + 1) * (repeats_ + 1);
        if (++periods == 2) counted_at_ += (at - counted_at_) / period * period;
      }
      if (wraps) stored(CNT) = has(DIR) ? top_ : 0;
      for (unsigned channel = 0; channel < 4; ++channel) {
        if (compares_[channel] == stored(CNT)) match(channel);
        if (wraps && compares_[channel] > top_) set(CCxIF(channel));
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
      watched |= CCxIF(channel).of(put_out(channel, at));
    soc_.scheduler.set(alarm_, has(CEN) && top_ != 0 && watched != 0
                                   ? counted_at_ + ticks_to(watched) * tick()
                                   : no_cycle);
  }

  /// TIM1 and TIM8.
  const bool is_advanced_ = block.interrupts.size() > 1;
  const Word largest_;
  // In use, as against those in the registers.
  Word top_ = 0, prescaler_ = 0, repeats_ = 0;
  std::array<Word, 4> compares_{};
  std::array<bool, 4> is_active_{};  ///< OCxREF
  Signal outputs_[4] = {
      {soc_, block, "CH1"}, {soc_, block, "CH2"}, {soc_, block, "CH3"}, {soc_, block, "CH4"}};
  Cycle counted_at_ = 0;
  Alarm alarm_{[this](Cycle at) { update(at); }};
};

constexpr unsigned wide = 32;
constexpr std::string_view timer_registers =
    "CR1 CR2 SMCR DIER SR EGR CCMR1 CCMR2 CCER CNT PSC ARR RCR CCR1 CCR2 CCR3 CCR4";

}  // namespace

const Version timer_16{make<Timer>, timer_registers}, timer_32{make<Timer, wide>, timer_registers};

}  // namespace lcdsim::mcu::stm32
