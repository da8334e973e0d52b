// A USART keeps its flags' time, and trades bytes with the user. It moves no pins.

#include "dma.hpp"
#include "gpio.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class Usart final : public Peripheral {
  static constexpr Word SR = 0, DR = 4, BRR = 8, CR1 = 0x0C, CR2 = 0x10, CR3 = 0x14;
  // CR1 has each flag's interrupt enable in the same place.
  static constexpr Field IDLE{SR, 4}, RXNE{SR, 5}, TC{SR, 6}, TXE{SR, 7};
  static constexpr Field SBK{CR1, 0}, RE{CR1, 2}, TE{CR1, 3}, M{CR1, 12}, UE{CR1, 13},
      OVER8{CR1, 15}, CLKEN{CR2, 11}, STOP{CR2, 13, 12}, DMAR{CR3, 6}, DMAT{CR3, 7};

 public:
  using Peripheral::Peripheral;

  void reset(Cycle at) override {
    Peripheral::reset(at);
    set(TXE | TC);
    for (Alarm* alarm : {&sent_, &arrived_}) soc_.scheduler.cancel(*alarm);
    reevaluate(at);
  }

  Word read(Word offset, Cycle at) override {
    if (offset != DR) return stored(offset);
    if (has(RXNE)) soc_.cpu.do_not_skip_loop();
    clear(RXNE | IDLE);
    reevaluate(at);
    return received_;
  }

  void write(Word offset, Word value, Cycle at) override {
    stored(offset) = offset == SR ? stored(SR) & (value | ~(TC | RXNE).mask) : value;
    if (offset == DR) clear(TXE | TC);
    if (offset == DR && has(UE) && has(TE) && stored(BRR) == 0)
      soc_.differs(at, "{} sends nothing while its BRR is 0", block.name);
    if (has(UE) && soc_.gpio->may_have_usart_outside())
      soc_.not_modelled(at, "a USART's TX and RX pins");
    if (has(SBK)) soc_.not_modelled(at, "a USART's break");
    clear(SBK);
    if (has(CLKEN)) soc_.not_modelled(at, "a USART's synchronous mode");
    reevaluate(at);
  }

  void reevaluate(Cycle at) override {
    refill(at);
    if (has(UE) && has(TE) && !has(TXE) && !sent_.is_set()) {
      soc_.board.print(static_cast<std::uint8_t>(stored(DR)));
      set(TXE);
      soc_.scheduler.set(sent_, at + frame());
      refill(at);
    }
    if (Stream* const stream = has(DMAR) && has(RXNE) ? rx_.stream() : nullptr) {
      stream->push(received_, at);
      clear(RXNE);
    }
    const bool expects = soc_.board.has_serial_input() || is_receiving_;
    if (has(UE) && has(RE) && !has(RXNE) && expects && !arrived_.is_set())
      soc_.scheduler.set(arrived_, at + frame());
    set_interrupt(0, (IDLE | RXNE | TC | TXE).is_in(stored(SR) & stored(CR1)));
  }

 private:
  Cycle frame() const {
    const Word divisor = stored(BRR) & 0xFFFF,
               clocks = has(OVER8) ? divisor / 16 * 8 + divisor % 8 : divisor;
    return Cycle{std::max(clocks, 8U)} * soc_.divider_at(block.base) *
           (10 + get(M) + get(STOP) / 2);
  }

  void refill(Cycle at) {
    Stream* const stream = has(DMAT) && has(TXE) ? tx_.stream() : nullptr;
    if (stream == nullptr) return;
    stored(DR) = stream->pull(at);
    clear(TXE | TC);
  }

  DmaRequest tx_{soc_, block, "TX", DR}, rx_{soc_, block, "RX", DR};
  Word received_ = 0;
  bool is_receiving_ = false;
  Alarm sent_{[this](Cycle at) {
    if (has(TXE)) set(TC);
    reevaluate(at);
  }};
  Alarm arrived_{[this](Cycle at) {
    const bool was_receiving = std::exchange(is_receiving_, soc_.board.has_serial_input());
    if (is_receiving_) received_ = soc_.board.take_serial_input();
    if (is_receiving_ || was_receiving) set(is_receiving_ ? RXNE : IDLE);
    reevaluate(at);
  }};
};

}  // namespace

const Version usart{make<Usart>, "SR DR BRR CR1 CR2 CR3"};

}  // namespace lcdsim::mcu::stm32
