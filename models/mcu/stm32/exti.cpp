#include "gpio.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class Exti final : public Peripheral {
  static constexpr Word IMR = 0, EMR = 4, RTSR = 8, FTSR = 0x0C, SWIER = 0x10, PR = 0x14,
                        EXTICR = 8;
  /// The lines of each of the block's interrupts.
  static constexpr Word groups[] = {0x0001, 0x0002, 0x0004, 0x0008, 0x0010, 0x03E0, 0xFC00};

 public:
  Exti(Soc& soc, const Block& own) : Peripheral(soc, own) {
    soc.gpio->on_change = [this](Cycle at) {
      if (watched() != 0) soc_.scheduler.set(look_, at);
    };
  }

  void write(Word offset, Word value, Cycle at) override {
    sample(at);
    if (offset == PR) stored(PR) &= ~value;
    if (offset == SWIER) stored(PR) |= value & stored(IMR);
    if (offset != PR && offset != SWIER) stored(offset) = value;
    if (offset == IMR && value >> 16 != 0) soc_.not_modelled(at, "EXTI's lines from 16 on");
    if (offset == EMR && value != 0) soc_.not_modelled(at, "EXTI's events");
    levels_ = levels(at);
    reevaluate(at);
  }

  void reevaluate(Cycle at) override {
    sample(at);
    for (std::size_t index = 0; index < std::size(groups); ++index)
      set_interrupt(index, (stored(PR) & stored(IMR) & groups[index]) != 0);
    const Time next = hears_display_ ? soc_.board.next_change() : forever;
    soc_.scheduler.set(look_, next == forever
                                  ? no_cycle
                                  : std::max(at + 1, soc_.scheduler.clock().cycle_at(next)));
  }

 private:
  Word watched() const { return stored(IMR) & (stored(RTSR) | stored(FTSR)) & 0xFFFF; }

  Word levels(Cycle at) {
    // AFIO, or SYSCFG, picks each line's port.
    const Peripheral& selector = *soc_.peripheral_at(block.base - 0x400);
    Word high = 0;
    hears_display_ = false;
    for (Word rest = watched(); rest != 0; rest &= rest - 1) {
      const int line = __builtin_ctz(rest),
                port = static_cast<int>(selector.stored(EXTICR + line / 4 * 4) >> 4 * (line % 4) &
                                        0xF);
      if (port >= board::port_count) continue;
      high |= soc_.gpio->read(port, 0, at) & 1U << line;
      hears_display_ = hears_display_ || bit(soc_.board.wired(port), line);
    }
    return high;
  }

  void sample(Cycle at) {
    const Word before = std::exchange(levels_, levels(at));
    stored(PR) |=
        ((levels_ & ~before & stored(RTSR)) | (before & ~levels_ & stored(FTSR))) & watched();
  }

  Word levels_ = 0;
  bool hears_display_ = false;
  Alarm look_{[this](Cycle at) { reevaluate(at); }};
};

}  // namespace

const Version exti{make<Exti>, "IMR EMR RTSR FTSR SWIER PR"};

}  // namespace lcdsim::mcu::stm32
