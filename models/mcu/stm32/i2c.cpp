// The I2C as a master with 7-bit addresses. It holds SCL low while it waits for the program.

#include <cmath>
#include <deque>

#include <lcdsim/buses/checks/mcu_rules.hpp>

#include "dma.hpp"
#include "gpio.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class I2c final : public Peripheral {
  static constexpr Word CR1 = 0, CR2 = 4, DR = 0x10, SR1 = 0x14, SR2 = 0x18, CCR = 0x1C;
  static constexpr Word PE = 1, SMBUS = 2, ENPEC = 1 << 5, START = 1 << 8, STOP = 1 << 9,
                        ACK = 1 << 10, POS = 1 << 11, SWRST = 1 << 15;
  static constexpr Word ITERREN = 1 << 8, ITEVTEN = 1 << 9, ITBUFEN = 1 << 10, DMAEN = 1 << 11,
                        LAST = 1 << 12;
  static constexpr Word SB = 1, ADDR = 2, BTF = 4, RXNE = 1 << 6, TXE = 1 << 7, AF = 1 << 10;
  /// From SCL's fall to a change of SDA.
  static constexpr Time data_hold = 300_ns;

 public:
  using Peripheral::Peripheral;

  void reset(Cycle at) override {
    Peripheral::reset(at);
    switch_off(at);
  }

  Word read(Word offset, Cycle at) override {
    if (offset == SR1) {
      has_seen_start_ = (flags_ & SB) != 0;
      return seen_ = status();
    }
    if (offset != SR2 && offset != DR) return stored(offset);
    const bool is_master = phase_ != Phase::Idle;
    const Word value =
        offset == DR ? take_received()
                     : flag(is_master, 0) | flag(is_master, 1) | flag(phase_ == Phase::Sending, 2);
    if (offset == SR2) flags_ &= ~(seen_ & ADDR);
    if (offset == DR || (std::exchange(seen_, 0) & ADDR) != 0) soc_.cpu.do_not_skip_loop();
    reevaluate(at);
    return value;
  }

  void write(Word offset, Word value, Cycle at) override {
    if (offset == SR1) flags_ &= value | ~AF;
    if (drives_display()) check_write(offset, value, at);
    if (offset == DR) waiting_ = value & 0xFF;
    if (offset != SR1) stored(offset) = value;
    if (offset == DR || offset == CR1) next_cause_ = soc_.cause();
    if (offset == CR1 && (value & SWRST) != 0) reset(at);
    reevaluate(at);
  }

  void reevaluate(Cycle at) override {
    serve_dma(at);
    if (steps_.empty() && has(CR1, PE | STOP)) {
      plan(at);
      if (!steps_.empty()) soc_.scheduler.set(alarm_, steps_.front().at);
      serve_dma(at);
    }
    // Switching off waits for what is on the bus.
    if (steps_.empty() && !has(CR1, PE)) switch_off(at);
    const Word events = SB | ADDR | BTF | (has(CR2, ITBUFEN) ? TXE | RXNE : 0);
    set_interrupt(0, has(CR2, ITEVTEN) && (status() & events) != 0);
    set_interrupt(1, has(CR2, ITERREN) && (flags_ & AF) != 0);
  }

  bool drives_display() const override { return scl_.could_be_wired(); }

  /// A driver that waits for ever after a NACK leaves no transfer for the search to find.
  std::map<Pin, Line> bus_lines(Protocol protocol) const override {
    if (protocol != Protocol::I2c || phase_ != Phase::Refused || !steps_.empty() || !scl_.pin() ||
        !sda_.pin())
      return {};
    return {{Pin::SCL, scl_.pin()}, {Pin::SDA, sda_.pin()}};
  }

 private:
  enum class Phase : std::uint8_t { Idle, Started, Sending, Receiving, Refused };
  struct Step {
    Cycle at;
    std::function<void(Cycle)> action;
  };

  bool has(Word offset, Word field) const { return (stored(offset) & field) != 0; }
  Cycle unit() const { return std::max(stored(CCR) & 0xFFF, 1U) * soc_.divider_at(block.base); }
  Cycle high() const { return unit() * (bits(stored(CCR), 15, 14) == 3 ? 9 : 1); }
  Cycle low() const { return unit() * (!bit(stored(CCR), 15) ? 1 : bit(stored(CCR), 14) ? 16 : 2); }
  Word status() const {
    return flags_ | (phase_ == Phase::Sending && !waiting_ ? TXE : 0) |
           (received_.empty() ? 0 : RXNE) | (received_.size() > 1 ? BTF : 0);
  }

  void switch_off(Cycle at) {
    soc_.scheduler.cancel(alarm_);
    steps_.clear();
    received_.clear();
    waiting_.reset();
    phase_ = Phase::Idle;
    flags_ = 0;
    stored(CR1) &= ~(START | STOP | ACK | POS);
    scl_.set(Level::Floating, at);
    sda_.set(Level::Floating, at);
  }

  /// RM0090, 27.3.3 and 27.6.
  void check_write(Word offset, Word value, Cycle at) {
    if (offset == DR && (flags_ & SB) != 0 && !has_seen_start_)
      soc_.differs(
          at, "{}->DR was written before SR1 was read, so SB stays set and the address is not sent",
          block.name);
    if (offset == DR && waiting_ && phase_ == Phase::Sending)
      soc_.report(mcu_rules::write_collision, at,
                  "{}->DR was written before TxE, so {:02X}h was not sent", block.name, *waiting_);
    if (offset == CCR && has(CR1, PE) && value != stored(CCR))
      soc_.differs(at, "{}->CCR was written while PE was set, which its manual forbids",
                   block.name);
    if (offset == CR1 && (value & (SMBUS | ENPEC)) != 0) soc_.not_modelled(at, "SMBus");
    if (offset != CR1 || (value & START) == 0) return;
    const double megahertz = soc_.rate_at(block.base).hertz / 1e6;
    if (const Word freq = bits(stored(CR2), 5, 0); std::abs(freq - megahertz) >= 1)
      soc_.differs(
          at, "FREQ in {}->CR2 is {}, but APB1 runs at {:g} MHz, so the data's hold time is wrong",
          block.name, freq, megahertz);
    if (bits(stored(CCR), 11, 0) < (bits(stored(CCR), 15, 14) == 3 ? 1 : 4))
      soc_.differs(at, "{}->CCR is below its least value", block.name);
  }

  Word take_received() {
    if (received_.empty()) return stored(DR);
    stored(DR) = received_.front();
    received_.pop_front();
    return stored(DR);
  }

  void serve_dma(Cycle at) {
    if (!has(CR2, DMAEN)) return;
    if (Stream* const stream = (status() & (TXE | ADDR)) == TXE ? tx_.stream() : nullptr) {
      next_cause_ = stream->cause;
      waiting_ = stream->pull(at);
    }
    if (Stream* const stream = received_.empty() ? nullptr : rx_.stream())
      stream->push(take_received(), at);
  }

  void add(Cycle at, std::function<void(Cycle)> action) {
    steps_.push_back({at, std::move(action)});
  }
  void add(Cycle at, Signal& line, bool level) {
    add(at, [&line, level](Cycle now) { line.set(level, now); });
  }

  /// From SCL low: puts `level` on SDA, and lets SCL rise. Returns the end of its high time.
  Cycle add_rise(Cycle at, std::function<bool()> level) {
    add(at + std::min(soc_.scheduler.clock().cycles_in(data_hold), low() / 2),
        [this, level = std::move(level)](Cycle now) { sda_.set(level(), now); });
    add(at + low(), scl_, true);
    return at + low() + high();
  }

  /// `ninth` gives the acknowledge's level. `done` gets all nine bits as they were on the line.
  void add_byte(Cycle at, Word byte, const std::function<bool()>& ninth,
                std::function<void(Word)> done) {
    for (int index = 7; index >= -1; --index) {
      at = add_rise(at, index >= 0 ? [byte, index] { return bit(byte, index); } : ninth);
      add(at, [this](Cycle now) {
        heard_ = heard_ << 1 |
                 flag(!sda_.pin() || !soc_.board.is_pulled_low(soc_.time_of(now), sda_.pin()), 0);
        scl_.set(false, now);
      });
    }
    add(at, [this, done = std::move(done)](Cycle /*now*/) { done(heard_ & 0x1FF); });
  }

  void plan(Cycle at) {
    if ((flags_ & ADDR) != 0) return;
    cause_ = next_cause_;
    if (phase_ == Phase::Receiving && std::exchange(owes_a_byte_, false)) return plan_read(at);
    if (has(CR1, STOP) && phase_ == Phase::Idle && !has(CR1, START)) stored(CR1) &= ~STOP;
    if (has(CR1, STOP) && phase_ != Phase::Idle) return plan_stop(at);
    if (has(CR1, START)) return plan_start(at);
    if (waiting_ && (phase_ == Phase::Started || phase_ == Phase::Sending)) return plan_write(at);
    if (phase_ == Phase::Receiving && received_.size() < 2) plan_read(at);
  }

  void plan_start(Cycle at) {
    for (const Signal* line : {&scl_, &sda_}) line->check_switched(at);
    flags_ &= ~BTF;
    at = phase_ == Phase::Idle ? std::max(at + 1, free_at_) : add_rise(at, [] { return true; });
    add(at, sda_, false);
    add(at + high(), [this](Cycle now) {
      scl_.set(false, now);
      stored(CR1) &= ~START;
      flags_ |= SB;
      has_seen_start_ = false;
      phase_ = Phase::Started;
      waiting_.reset();
    });
  }

  void plan_stop(Cycle at) {
    flags_ &= ~(BTF | SB);
    add(add_rise(at, [] { return false; }), [this](Cycle now) {
      sda_.set(true, now);
      stored(CR1) &= ~STOP;
      phase_ = Phase::Idle;
      free_at_ = now + low();
    });
  }

  void plan_write(Cycle at) {
    flags_ &= ~(SB | BTF);
    const Word byte = std::exchange(waiting_, std::nullopt).value_or(0);
    add_byte(
        at, byte, [] { return true; },
        [this, byte](Word heard) {
          if (bit(heard, 0)) {
            flags_ |= AF;
            phase_ = Phase::Refused;
          } else if (phase_ == Phase::Started) {
            flags_ |= ADDR;
            phase_ = bit(byte, 0) ? Phase::Receiving : Phase::Sending;
            owes_a_byte_ = bit(byte, 0);
            acknowledges_next_ = has(CR1, ACK);
          } else if (!waiting_) {
            flags_ |= BTF;
          }
        });
  }

  void plan_read(Cycle at) {
    const auto refuses = [this] {
      const Stream* const stream = has(CR2, DMAEN) && has(CR2, LAST) ? rx_.stream() : nullptr;
      // With POS, ACK is for the byte after this one.
      const bool earlier = std::exchange(acknowledges_next_, has(CR1, ACK));
      return !(has(CR1, POS) ? earlier : has(CR1, ACK)) || (stream != nullptr && stream->left == 1);
    };
    add_byte(at, 0xFF, refuses, [this](Word heard) {
      received_.push_back(heard >> 1);
      if (bit(heard, 0)) phase_ = Phase::Refused;
    });
  }

  void take_step(Cycle at) {
    const Step step = std::move(steps_.front());
    steps_.pop_front();
    step.action(at);
    steps_.empty() ? reevaluate(at) : soc_.scheduler.set(alarm_, steps_.front().at);
  }

  Signal scl_{soc_, block, "SCL"}, sda_{soc_, block, "SDA"};
  DmaRequest tx_{soc_, block, "TX", DR}, rx_{soc_, block, "RX", DR};
  Cause cause_, next_cause_;
  Alarm alarm_{[this](Cycle at) { take_step(at); }, &cause_};
  std::deque<Step> steps_;
  Phase phase_ = Phase::Idle;
  Word flags_ = 0, seen_ = 0, heard_ = 0;
  std::optional<Word> waiting_;
  std::deque<Word> received_;  ///< DR, and then the shift register
  bool owes_a_byte_ = false, acknowledges_next_ = false, has_seen_start_ = false;
  Cycle free_at_ = 0;
};

}  // namespace

std::unique_ptr<Peripheral> make_i2c(Soc& soc, const Block& block) {
  return std::make_unique<I2c>(soc, block);
}

}  // namespace lcdsim::mcu::stm32
