// A timer's time base and compare flags. It counts only when it is looked at, or has to interrupt.

#include "soc.hpp"

namespace lcdsim::firmware::stm32 {
namespace {

constexpr Word CR1 = 0, SMCR = 8, DIER = 0x0C, SR = 0x10, EGR = 0x14, CCER = 0x20, CNT = 0x24,
               PSC = 0x28, ARR = 0x2C, RCR = 0x30, CCR1 = 0x34;
enum Cr1 : std::uint8_t { CEN, UDIS, URS, OPM, DIR, ARPE = 7 };
constexpr Word UIF = 1, compare_flags = 0x1E;

class Timer final : public Peripheral {
 public:
  using Peripheral::Peripheral;

  void reset(Cycle at) override {
    Peripheral::reset(at);
    stored(ARR) = top_ = largest_;
    prescaler_ = repeats_ = 0;
    update(at);
  }

  Word read(Word offset, Cycle at) override {
    count_until(at);
    if (has(CEN) && offset == CNT) soc_.cpu.holds_until(counted_at_ + tick());
    if (has(CEN) && (offset == SR || offset == CR1))
      soc_.cpu.holds_until(counted_at_ + ticks_to(compare_flags & ~stored(SR)) * tick());
    return stored(offset);
  }

  void write(Word offset, Word value, Cycle at) override {
    count_until(at);
    if (offset != EGR)
      stored(offset) = offset == SR ? stored(SR) & value : offset >= CNT ? value & largest_ : value;
    if (offset == ARR && !has(ARPE)) top_ = stored(ARR);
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
    if (offset == CCER && (value & 0x5555) != 0) soc_.not_modelled(at, "a timer's pins");
    if (offset == DIER && value >> 8 != 0) soc_.not_modelled(at, "a timer's DMA requests");
    update(at);
  }

 private:
  bool has(Cr1 field) const { return bit(stored(CR1), field); }
  /// A timer runs at twice its bus's clock, unless that is the CPU's.
  Cycle tick() const {
    return std::max(soc_.divider_at(block.base) / 2, Cycle{1}) * (prescaler_ + 1);
  }

  /// To the end of the period, or the first compare of those in `flags`.
  Cycle ticks_to(Word flags) const {
    const Word count = stored(CNT);
    Cycle ticks = Cycle{has(DIR) ? count : (count <= top_ ? top_ : largest_) - count} + 1;
    for (unsigned channel = 0; channel < 4; ++channel) {
      const Word compare = stored(CCR1 + 4 * channel);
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
    if (sets_flag) stored(SR) |= UIF;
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
      for (unsigned channel = 0; channel < 4; ++channel)
        stored(SR) |= flag(stored(CCR1 + 4 * channel) == stored(CNT), channel + 1);
    }
    if (!has(CEN) || top_ == 0) counted_at_ = at;
  }

  void update(Cycle at) {
    count_until(at);
    const Word enabled = stored(DIER) & (UIF | compare_flags), due = stored(SR) & enabled;
    const bool has_two = block.interrupts.size() > 1;
    set_interrupt(0, (has_two ? due & UIF : due) != 0);
    if (has_two) set_interrupt(1, (due & compare_flags) != 0);
    soc_.scheduler.set(alarm_, has(CEN) && top_ != 0 && enabled != 0
                                   ? counted_at_ + ticks_to(enabled) * tick()
                                   : no_cycle);
  }

  const Word largest_ =
      ones(!soc_.chip.is_f1() && (block.name == "TIM2" || block.name == "TIM5") ? 32 : 16);
  Word top_ = 0, prescaler_ = 0, repeats_ = 0;  ///< in use, as against those in the registers
  Cycle counted_at_ = 0;
  Alarm alarm_{[this](Cycle at) { update(at); }};
};

}  // namespace

std::unique_ptr<Peripheral> make_timer(Soc& soc, const Block& block) {
  return std::make_unique<Timer>(soc, block);
}

}  // namespace lcdsim::firmware::stm32
