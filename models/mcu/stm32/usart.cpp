// A USART keeps its flags' time, and trades bytes with the user. It moves no pins.

#include "dma.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class Usart final : public Peripheral {
  static constexpr Word SR = 0, DR = 4, BRR = 8, CR1 = 0x0C, CR2 = 0x10, CR3 = 0x14;
  // CR1 has each flag's interrupt enable in the same place.
  static constexpr Word IDLE = 1 << 4, RXNE = 1 << 5, TC = 1 << 6, TXE = 1 << 7;
  static constexpr Word SBK = 1, RE = 1 << 2, TE = 1 << 3, UE = 1 << 13, DMAR = 1 << 6,
                        DMAT = 1 << 7, CLKEN = 1 << 11;

 public:
  using Peripheral::Peripheral;

  void reset(Cycle at) override {
    Peripheral::reset(at);
    stored(SR) = TXE | TC;
    for (Alarm* alarm : {&sent_, &arrived_}) soc_.scheduler.cancel(*alarm);
    reevaluate(at);
  }

  Word read(Word offset, Cycle at) override {
    if (offset != DR) return stored(offset);
    if (has(SR, RXNE)) soc_.cpu.do_not_skip_loop();
    stored(SR) &= ~(RXNE | IDLE);
    reevaluate(at);
    return received_;
  }

  void write(Word offset, Word value, Cycle at) override {
    stored(offset) = offset == SR ? stored(SR) & (value | ~(TC | RXNE)) : value;
    if (offset == DR) stored(SR) &= ~(TXE | TC);
    if (offset == DR && has(CR1, UE | TE) && stored(BRR) == 0)
      soc_.differs(at, "{} sends nothing while its BRR is 0", block.name);
    if (has(CR1, SBK)) soc_.not_modelled(at, "a USART's break");
    stored(CR1) &= ~SBK;
    if (has(CR2, CLKEN)) soc_.not_modelled(at, "a USART's synchronous mode");
    reevaluate(at);
  }

  void reevaluate(Cycle at) override {
    refill(at);
    if (has(CR1, UE | TE) && !has(SR, TXE) && !sent_.is_set()) {
      soc_.board.print(static_cast<std::uint8_t>(stored(DR)));
      stored(SR) |= TXE;
      soc_.scheduler.set(sent_, at + frame());
      refill(at);
    }
    if (Stream* const stream = has(CR3, DMAR) && has(SR, RXNE) ? rx_.stream() : nullptr) {
      stream->push(received_, at);
      stored(SR) &= ~RXNE;
    }
    const bool expects = soc_.board.has_serial_input() || is_receiving_;
    if (has(CR1, UE | RE) && !has(SR, RXNE) && expects && !arrived_.is_set())
      soc_.scheduler.set(arrived_, at + frame());
    set_interrupt(0, (stored(SR) & stored(CR1) & (IDLE | RXNE | TC | TXE)) != 0);
  }

 private:
  bool has(Word offset, Word fields) const { return (stored(offset) & fields) == fields; }

  Cycle frame() const {
    const Word divisor = stored(BRR) & 0xFFFF,
               clocks = bit(stored(CR1), 15) ? divisor / 16 * 8 + divisor % 8 : divisor;
    return Cycle{std::max(clocks, 8U)} * soc_.divider_at(block.base) *
           (10 + bits(stored(CR1), 12, 12) + bits(stored(CR2), 13, 13));
  }

  void refill(Cycle at) {
    Stream* const stream = has(CR3, DMAT) && has(SR, TXE) ? tx_.stream() : nullptr;
    if (stream == nullptr) return;
    stored(DR) = stream->pull(at);
    stored(SR) &= ~(TXE | TC);
  }

  DmaRequest tx_{soc_, block, "TX", DR}, rx_{soc_, block, "RX", DR};
  Word received_ = 0;
  bool is_receiving_ = false;
  Alarm sent_{[this](Cycle at) {
    if (has(SR, TXE)) stored(SR) |= TC;
    reevaluate(at);
  }};
  Alarm arrived_{[this](Cycle at) {
    const bool was_receiving = std::exchange(is_receiving_, soc_.board.has_serial_input());
    if (is_receiving_) received_ = soc_.board.take_serial_input();
    stored(SR) |= is_receiving_ ? RXNE : was_receiving ? IDLE : 0;
    reevaluate(at);
  }};
};

}  // namespace

std::unique_ptr<Peripheral> make_usart(Soc& soc, const Block& block) {
  return std::make_unique<Usart>(soc, block);
}

}  // namespace lcdsim::mcu::stm32
