// The I2C as a master with 7-bit addresses. It holds SCL low while it waits for the program.

#include <cmath>

#include <lcdsim/models/mcu/core/i2c_sequencer.hpp>

#include "dma.hpp"
#include "gpio.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class I2c final : public Peripheral {
  static constexpr Word CR1 = 0, CR2 = 4, DR = 0x10, SR1 = 0x14, SR2 = 0x18, CCR = 0x1C;
  static constexpr Field PE{CR1, 0}, SMBUS{CR1, 1}, ENPEC{CR1, 5}, START{CR1, 8}, STOP{CR1, 9},
      ACK{CR1, 10}, POS{CR1, 11}, SWRST{CR1, 15};
  static constexpr Field FREQ{CR2, 5, 0}, ITERREN{CR2, 8}, ITEVTEN{CR2, 9}, ITBUFEN{CR2, 10},
      DMAEN{CR2, 11}, LAST{CR2, 12};
  static constexpr Field SB{SR1, 0}, ADDR{SR1, 1}, BTF{SR1, 2}, RXNE{SR1, 6}, TXE{SR1, 7},
      AF{SR1, 10}, MSL{SR2, 0}, BUSY{SR2, 1}, TRA{SR2, 2};
  static constexpr Field CCR_COUNT{CCR, 11, 0}, DUTY{CCR, 14}, FS{CCR, 15};

 public:
  using Peripheral::Peripheral;

  void reset(Cycle at) override {
    Peripheral::reset(at);
    switch_off(at);
  }

  Word read(Word offset, Cycle at) override {
    if (offset == SR1) {
      has_seen_start_ = has(SB);
      return seen_ = status();
    }
    if (offset != SR2 && offset != DR) return stored(offset);
    const bool is_master = phase_ != Phase::Idle;
    const Word value =
        offset == DR ? take_received()
                     : MSL.of(is_master) | BUSY.of(is_master) | TRA.of(phase_ == Phase::Sending);
    const bool clears_addr = offset == SR2 && ADDR.is_in(std::exchange(seen_, 0));
    if (clears_addr) clear(ADDR);
    if (offset == DR || clears_addr) soc_.cpu.do_not_skip_loop();
    reevaluate(at);
    return value;
  }

  void write(Word offset, Word value, Cycle at) override {
    if (drives_display()) check_write(offset, value, at);
    if (offset == DR) waiting_ = value & 0xFF;
    stored(offset) = offset == SR1 ? stored(SR1) & (value | ~AF.mask) : value;
    if (offset == DR || offset == CR1) next_cause_ = soc_.cause();
    if (SWRST.is_set_by(offset, value)) reset(at);
    reevaluate(at);
  }

  void reevaluate(Cycle at) override {
    serve_dma(at);
    if (!bus_.is_busy() && has(PE | STOP)) {
      plan(at);
      if (bus_.is_busy()) soc_.scheduler.set(alarm_, at + bus_.next_delay());
      serve_dma(at);
    }
    // Switching off waits for what is on the bus.
    if (!bus_.is_busy() && !has(PE)) switch_off(at);
    const Field events = has(ITBUFEN) ? SB | ADDR | BTF | TXE | RXNE : SB | ADDR | BTF;
    set_interrupt(0, has(ITEVTEN) && events.is_in(status()));
    set_interrupt(1, has(ITERREN) && has(AF));
  }

  bool drives_display() const override { return scl_.could_be_wired(); }
  std::string_view why_stuck(Word offset, Word value) const override {
    return offset == SR1 && AF.is_in(value) ? ": nothing acknowledged" : "";
  }

  /// A driver that waits for ever after a NACK leaves no transfer for the search to find.
  std::map<Pin, Line> bus_lines(Protocol protocol) const override {
    if (protocol != Protocol::I2c || phase_ != Phase::Refused || bus_.is_busy() || !scl_.pin() ||
        !sda_.pin())
      return {};
    return {{Pin::SCL, scl_.pin()}, {Pin::SDA, sda_.pin()}};
  }

 private:
  enum class Phase : std::uint8_t { Idle, Started, Sending, Receiving, Refused };
  /// What the moves on the bus are for.
  enum class Job : std::uint8_t { Start, Stop, Write, Read };

  I2cSequencer::Timing timing() const {
    const Cycle unit = std::max(get(CCR_COUNT), 1U) * soc_.divider_at(block.base);
    const auto [low, high] = !has(FS)    ? std::pair(1, 1)
                             : has(DUTY) ? std::pair(16, 9)
                                         : std::pair(2, 1);
    return {low * unit, high * unit, soc_.scheduler.clock()};
  }
  Word status() const {
    return stored(SR1) | TXE.of(phase_ == Phase::Sending && !waiting_) |
           RXNE.of(!received_.empty()) | BTF.of(received_.size() > 1);
  }

  void switch_off(Cycle at) {
    soc_.scheduler.cancel(alarm_);
    bus_.abort();
    is_stretched_ = false;
    received_.clear();
    waiting_.reset();
    phase_ = Phase::Idle;
    stored(SR1) = 0;
    clear(START | STOP | ACK | POS);
    scl_.set(Level::Floating, at);
    sda_.set(Level::Floating, at);
  }

  /// RM0090, 27.3.3 and 27.6.
  void check_write(Word offset, Word value, Cycle at) {
    if (offset == DR && has(SB) && !has_seen_start_)
      soc_.differs(
          at, "{}->DR was written before SR1 was read, so SB stays set and the address is not sent",
          block.name);
    if (offset == DR && waiting_ && phase_ == Phase::Sending)
      soc_.report(mcu_rules::write_collision, at,
                  "{}->DR was written before TxE, so {:02X}h was not sent", block.name, *waiting_);
    if (offset == CCR && has(PE) && value != stored(CCR))
      soc_.differs(at, "{}->CCR was written while PE was set, which its manual forbids",
                   block.name);
    if ((SMBUS | ENPEC).is_set_by(offset, value)) soc_.not_modelled(at, "SMBus");
    if (!START.is_set_by(offset, value)) return;
    const double megahertz = soc_.rate_at(block.base).hertz / 1e6;
    if (const Word freq = get(FREQ); std::abs(freq - megahertz) >= 1)
      soc_.differs(
          at, "FREQ in {}->CR2 is {}, but APB1 runs at {:g} MHz, so the data's hold time is wrong",
          block.name, freq, megahertz);
    if (get(CCR_COUNT) < (has(FS) && has(DUTY) ? 1 : 4))
      soc_.differs(at, "{}->CCR is below its least value", block.name);
  }

  Word take_received() {
    if (received_.empty()) return stored(DR);
    stored(DR) = received_.front();
    received_.pop_front();
    return stored(DR);
  }

  void serve_dma(Cycle at) {
    if (!has(DMAEN)) return;
    if (Stream* const stream = TXE.is_in(status()) && !has(ADDR) ? tx_.stream() : nullptr) {
      next_cause_ = stream->cause;
      waiting_ = stream->pull(at);
    }
    if (Stream* const stream = received_.empty() ? nullptr : rx_.stream())
      stream->push(take_received(), at);
  }

  void plan(Cycle at) {
    if (has(ADDR)) return;
    cause_ = next_cause_;
    if (phase_ == Phase::Receiving && std::exchange(owes_a_byte_, false))
      return begin(Job::Read, at);
    if (phase_ == Phase::Idle && !has(START)) clear(STOP);
    if (has(STOP) && phase_ != Phase::Idle) return begin(Job::Stop, at);
    if (has(START)) return begin(Job::Start, at);
    if (waiting_ && (phase_ == Phase::Started || phase_ == Phase::Sending))
      return begin(Job::Write, at);
    if (phase_ == Phase::Receiving && received_.size() < 2) begin(Job::Read, at);
  }

  void begin(Job job, Cycle at) {
    switch (job_ = job) {
      case Job::Start:
        for (const Signal* line : {&scl_, &sda_}) line->check_switched(at);
        clear(BTF);
        return phase_ == Phase::Idle ? bus_.start(std::max(at + 1, free_at_) - at, timing())
                                     : bus_.restart(timing());
      case Job::Stop:
        clear(SB | BTF);
        return bus_.stop(timing());
      case Job::Write:
        clear(SB | BTF);
        sent_ = std::exchange(waiting_, std::nullopt).value_or(0);
        return bus_.transfer(sent_, false, timing());
      case Job::Read:
        return bus_.transfer(0xFF, false, timing());
    }
  }

  /// Whether to acknowledge a byte that is read is decided only as the ninth bit begins.
  bool refuses() {
    const Stream* const stream = has(DMAEN) && has(LAST) ? rx_.stream() : nullptr;
    // With POS, ACK is for the byte after this one.
    const bool earlier = std::exchange(acknowledges_next_, has(ACK));
    return !(has(POS) ? earlier : has(ACK)) || (stream != nullptr && stream->left == 1);
  }

  void step(Cycle at) {
    bool releases_clock = is_stretched_;
    if (!is_stretched_) {
      const I2cSequencer::Move move = bus_.take_move();
      releases_clock = move.line == Pin::SCL && move.high;
      if (move.line == Pin::SCL && !move.high && job_ != Job::Start)
        bus_.hear(!sda_.pin() || !soc_.board.is_pulled_low(soc_.time_of(at), sda_.pin()));
      (move.line == Pin::SCL ? scl_ : sda_)
          .set(move.is_acknowledge && job_ == Job::Read ? refuses() : move.high, at);
    }
    is_stretched_ = releases_clock && soc_.board.is_stretched(soc_.time_of(at), scl_.pin());
    if (is_stretched_) return soc_.scheduler.set(alarm_, at + 1);
    if (bus_.is_busy()) return soc_.scheduler.set(alarm_, at + bus_.next_delay());
    finish(at);
    reevaluate(at);
  }

  void finish(Cycle at) {
    if (job_ == Job::Start) {
      clear(START);
      set(SB);
      has_seen_start_ = false;
      phase_ = Phase::Started;
      waiting_.reset();
    } else if (job_ == Job::Stop) {
      clear(STOP);
      phase_ = Phase::Idle;
      free_at_ = at + timing().low;
    } else if (job_ == Job::Read) {
      received_.push_back(bus_.byte_heard());
      if (!bus_.was_acknowledged()) phase_ = Phase::Refused;
    } else if (!bus_.was_acknowledged()) {
      set(AF);
      phase_ = Phase::Refused;
    } else if (phase_ == Phase::Started) {
      set(ADDR);
      owes_a_byte_ = bit(sent_, 0);
      phase_ = owes_a_byte_ ? Phase::Receiving : Phase::Sending;
      acknowledges_next_ = has(ACK);
    } else if (!waiting_) {
      set(BTF);
    }
  }

  Signal scl_{soc_, block, "SCL"}, sda_{soc_, block, "SDA"};
  DmaRequest tx_{soc_, block, "TX", DR}, rx_{soc_, block, "RX", DR};
  Cause cause_, next_cause_;
  Alarm alarm_{[this](Cycle at) { step(at); }, &cause_};
  I2cSequencer bus_;
  bool is_stretched_ = false;
  Phase phase_ = Phase::Idle;
  Job job_ = Job::Start;
  Word seen_ = 0, sent_ = 0;
  std::optional<Word> waiting_;
  std::deque<Word> received_;  ///< DR, and then the shift register
  bool owes_a_byte_ = false, acknowledges_next_ = false, has_seen_start_ = false;
  Cycle free_at_ = 0;
};

}  // namespace

const Version i2c{make<I2c>, "CR1 CR2 OAR1 OAR2 DR SR1 SR2 CCR TRISE"};

}  // namespace lcdsim::mcu::stm32
