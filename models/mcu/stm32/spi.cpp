// The SPI as a master. It works in batches: words go out when something needs to know of them, and
// as a burst where they are whole.

#include <lcdsim/buses/checks/mcu_rules.hpp>

#include "dma.hpp"
#include "gpio.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class Spi final : public Peripheral {
  static constexpr Word CR1 = 0, CR2 = 4, SR = 8, DR = 0x0C, I2SCFGR = 0x1C;
  enum Cr1 : std::uint8_t {
    CPHA,
    CPOL,
    MSTR,
    SPE = 6,
    LSBFIRST,
    SSI,
    SSM,
    RXONLY,
    DFF,
    CRCEN = 13,
    BIDIOE,
    BIDIMODE
  };
  enum Cr2 : std::uint8_t { RXDMAEN, TXDMAEN, SSOE, FRF = 4, ERRIE, RXNEIE, TXEIE };
  static constexpr Word longest_batch = 2048;
  /// From a write to an idle SPI until it starts, in cycles of its bus: RM0090, 28.3.9.
  static constexpr Cycle start_delay = 2;

 public:
  using Peripheral::Peripheral;

  void reset(Cycle at) override {
    Peripheral::reset(at);
    waiting_.reset();
    has_received_ = has_overrun_ = has_mode_fault_ = false;
    write(CR1, 0, at);
  }

  Word read(Word offset, Cycle at) override {
    if (awaits_answer() && at >= end() - half_) take_answer_early(at);
    if (offset == DR) {
      if (has_received_) soc_.cpu.do_not_skip_loop();
      has_read_data_ = true;
      has_received_ = false;
      update();
      return received_;
    }
    if (offset != SR) return stored(offset);
    const Word status = flag(has_received_, 0) | flag(!waiting_, 1) | flag(has_mode_fault_, 5) |
                        flag(has_overrun_, 6) | flag(shifting_ && (sends() || !has(BIDIMODE)), 7);
    if (shifting_) soc_.cpu.skip_loop_until(awaits_answer() ? end() - half_ : end());
    if (has_overrun_ && has_read_data_) {
      has_overrun_ = false;
      soc_.cpu.do_not_skip_loop();
      update();
    }
    return status;
  }

  void write(Word offset, Word value, Cycle at) override {
    if (offset == DR) {
      if (waiting_ && is_on() && drives_display())
        soc_.report(mcu_rules::write_collision, at,
                    "{}->DR was written before TXE, so {:02X}h was not sent", block.name,
                    waiting_->value & ones(has(DFF) ? 16 : 8));
      waiting_ = {value & ones(16), soc_.cause()};
    } else if (offset != SR) {
      soc_.catch_up(at, true);
      if (offset == CR1 && is_on() && drives_display()) check_change(value, at);
      is_checked_ = false;
      stored(offset) = value;
      configure(at);
    }
    reevaluate(at);
  }

  void reevaluate(Cycle at) override {
    if (!shifting_ && is_on()) {
      refill(at);
      begin(at + start_delay * soc_.divider_at(block.base));
      if (shifting_ && !std::exchange(is_checked_, true)) check_pins(at);
      if (shifting_) sck_.check_switched(at);
      if (shifting_ && sck_.pin() && sends()) mosi_.check_switched(at);
    }
    // The request stands for as long as RXNE is set, so an old word is the first item.
    if (Stream* const stream = has_received_ && has(RXDMAEN) ? rx_.stream() : nullptr) {
      has_received_ = false;
      stream->push(received_, at);
    }
    refill(at);
    update();
  }

  void catch_up(Cycle at, bool with_pins) override {
    const bool had_ended = shifting_ && end() <= at;
    while (shifting_ && end() <= at) finish_word();
    if (with_pins || !shifting_ || batch_.size() >= longest_batch) send_batch();
    if (shifting_ && with_pins) clock_edges(at);
    if (had_ended) update();
  }

  bool drives_display() const override { return sck_.could_be_wired(); }

 private:
  struct Frame {
    Word value;
    Cause cause;
  };

  bool has(Cr1 field) const { return bit(stored(CR1), field); }
  bool has(Cr2 field) const { return bit(stored(CR2), field); }
  bool is_on() const { return has(SPE) && has(MSTR); }
  bool sends() const { return has(BIDIMODE) ? has(BIDIOE) : !has(RXONLY); }
  bool receives() const { return !has(BIDIMODE) || !has(BIDIOE); }
  Cycle end() const { return start_ + 2 * half_ * width_; }

  bool awaits_answer() const { return shifting_ && receives() && !has_answer_; }
  Word idle_answer() const { return miso_.is_left_high() ? 0xFFFF : 0; }

  /// RXNE is set at the last sampling edge, half a bit before the word ends.
  void take_answer_early(Cycle at) {
    if (can_burst()) incoming_ = idle_answer() & ones(width_);
    if (!can_burst()) soc_.catch_up(at, true);
    receive(at);
    update();
  }

  /// RM0090, 28.3.1 and 28.5.1.
  void check_change(Word control, Cycle at) {
    constexpr Word clock_and_order = 0xBF;  // CPHA, CPOL, MSTR, BR and LSBFIRST
    const Word changed = stored(CR1) ^ control;
    if (shifting_ && sends() && (changed & clock_and_order) != 0)
      soc_.differs(at, "{}'s clock or bit order was changed while a word was going out",
                   block.name);
    if (bit(control, SPE) && bit(changed, DFF))
      soc_.differs(at, "{}'s DFF was changed while SPE was set, which its manual forbids",
                   block.name);
    if (!bit(control, SPE) && has(SSOE) && !has(SSM) && soc_.board.is_wired(nss_.pin()))
      soc_.differs(at, "{}'s NSS floats while SPE is 0, so CS needs a pull-up", block.name);
  }

  void check_pins(Cycle at) {
    sck_.check_speed({soc_.scheduler.clock().rate().hertz / static_cast<double>(2 * half_)}, at);
    if (!has(SSM) && !has(SSOE) && drives_display() && !nss_.is_left_high())
      soc_.differs(at,
                   "{} has neither SSM nor SSOE, so it stops with a mode fault unless its NSS pin "
                   "is held high",
                   block.name);
  }

  void configure(Cycle at) {
    has_mode_fault_ = is_on() && has(SSM) && !has(SSI) && !has(SSOE);
    if (has_mode_fault_) {
      stored(CR1) &= ~(flag(true, SPE) | flag(true, MSTR));
      soc_.report(
          mcu_rules::ss_input.worded("the SPI has a mode fault", "set SSI together with SSM"), at,
          "{}->CR1 has SSM without SSI, so the SPI has switched itself off", block.name);
    }
    if (has(SPE) && !has(MSTR)) soc_.not_modelled(at, "the SPI as a slave");
    if (has(FRF)) soc_.not_modelled(at, "the SPI's TI mode");
    if (has(CRCEN)) soc_.not_modelled(at, "the SPI's CRC");
    if (bit(stored(I2SCFGR), 11)) soc_.not_modelled(at, "I2S");
    // Only a receiver finishes its word. The lines keep their charge while it is off.
    if (!is_on() && sends()) shifting_.reset();
    if (is_on() && !shifting_) sck_.set(has(CPOL), at);
    if (is_on() && !sends()) mosi_.set(Level::Floating, at);
    nss_.set(!has(SSOE) || has(SSM) ? Level::Floating : is_on() ? Level::Low : Level::High, at);
  }

  void refill(Cycle at) {
    Stream* const stream = has(TXDMAEN) && !waiting_ ? tx_.stream() : nullptr;
    if (stream == nullptr) return;
    // The bridge repeats a byte on every lane.
    waiting_ = {stream->pull(at) * (stream->job.peripheral_size == 1 ? 0x0101 : 1), stream->cause};
  }

  void begin(Cycle at) {
    shifting_ = is_on() && sends() ? std::exchange(waiting_, std::nullopt)
                : is_on()          ? std::optional(Frame{0, soc_.cause()})
                                   : std::nullopt;
    start_ = at;
    edges_ = incoming_ = 0;
    has_answer_ = false;
    width_ = has(DFF) ? 16 : 8;
    half_ = soc_.divider_at(block.base) << bits(stored(CR1), 5, 3);
  }

  /// An even edge starts a bit, and an odd one is where both sides sample it.
  void clock_edges(Cycle until) {
    soc_.scheduler.act_for(&shifting_->cause, [&] {
      for (Cycle at = 0; edges_ <= 2 * width_ && (at = start_ + edges_ * half_) <= until;
           ++edges_) {
        const unsigned index = has(LSBFIRST) ? edges_ / 2 : width_ - 1 - edges_ / 2;
        const bool is_last = edges_ == 2 * width_, samples = edges_ % 2 == 1;
        if (samples && receives())
          incoming_ |= flag((has(BIDIMODE) ? mosi_ : miso_).is_high(at), index);
        sck_.set(is_last ? has(CPOL) : has(CPOL) != (samples != has(CPHA)), at);
        if (!samples && !is_last && sends()) mosi_.set(bit(shifting_->value, index), at);
      }
    });
  }

  bool can_burst() const {
    // What the display answers is needed bit by bit, unless an overrun drops it.
    const bool needs_answer =
        miso_.hears_display() && receives() && (!has_received_ || has(RXDMAEN));
    return edges_ == 0 && !needs_answer && sends() && !has(LSBFIRST) && (has(CPOL) || !has(CPHA)) &&
           soc_.board.takes_bursts(sck_.pin(), mosi_.pin());
  }

  void finish_word() {
    const Cycle at = end();
    if (!batch_.empty() && shifting_->cause != batch_cause_) send_batch();
    if (!batch_.empty() || can_burst()) {
      if (batch_.empty()) {
        std::tie(batch_start_, batch_cause_) = std::tie(start_, shifting_->cause);
        batch_answer_ = idle_answer();
      }
      if (width_ == 16) batch_.push_back(bits(shifting_->value, 15, 8));
      batch_.push_back(bits(shifting_->value, 7, 0));
      incoming_ = batch_answer_ & ones(width_);
    } else {
      clock_edges(at);
    }
    if (awaits_answer()) receive(at);
    begin(at);
    refill(at);
  }

  void receive(Cycle at) {
    has_answer_ = true;
    if (Stream* const stream = has(RXDMAEN) ? rx_.stream() : nullptr)
      return stream->push(incoming_, at);
    has_read_data_ = false;
    if (has_received_) has_overrun_ = true;
    if (!std::exchange(has_received_, true)) received_ = incoming_;
  }

  void send_batch() {
    if (batch_.empty()) return;
    const Time start = soc_.time_of(batch_start_),
               length = soc_.time_of(batch_start_ + 16 * half_ * batch_.size()) - start;
    const SpiMode mode = !has(CPOL) ? SpiMode::Mode0 : has(CPHA) ? SpiMode::Mode3 : SpiMode::Mode2;
    soc_.scheduler.act_for(&batch_cause_, [&] {
      soc_.board.transfer(board::SpiBurst{start, length, mode, batch_});
    });
    sck_.assume(has(CPOL));
    mosi_.assume(bit(batch_.back(), 0));
    batch_.clear();
  }

  void update() {
    set_interrupt(0, (has(TXEIE) && !waiting_) || (has(RXNEIE) && has_received_) ||
                         (has(ERRIE) && (has_overrun_ || has_mode_fault_)));
    soc_.set_working(*this, shifting_.has_value());
    if (!shifting_) return soc_.scheduler.cancel(alarm_);
    const Stream* const stream =
        has(TXDMAEN) && !has(RXDMAEN) && !has(RXNEIE) ? tx_.stream() : nullptr;
    const Cycle words = stream != nullptr ? std::min(stream->until_event(), longest_batch) : 1;
    if (const Cycle due = start_ + words * (end() - start_); due != alarm_.due)
      soc_.scheduler.set(alarm_, due);
  }

  Signal sck_{soc_, block, "SCK"}, mosi_{soc_, block, "MOSI"}, miso_{soc_, block, "MISO"},
      nss_{soc_, block, "NSS"};
  DmaRequest tx_{soc_, block, "TX", DR}, rx_{soc_, block, "RX", DR};
  Alarm alarm_{[this](Cycle at) {
    soc_.catch_up(at, false);
    update();
  }};

  std::optional<Frame> waiting_, shifting_;
  Cycle start_ = 0, half_ = 1;
  unsigned width_ = 8, edges_ = 0;
  Word incoming_ = 0, received_ = 0;
  bool is_checked_ = false;  ///< its pins, since the set-up last changed
  bool has_answer_ = false;  ///< to the word that is shifting
  bool has_received_ = false, has_overrun_ = false, has_read_data_ = false, has_mode_fault_ = false;

  std::vector<std::uint32_t> batch_;  ///< bytes
  Cycle batch_start_ = 0;
  Cause batch_cause_;
  Word batch_answer_ = 0;
};

}  // namespace

std::unique_ptr<Peripheral> make_spi(Soc& soc, const Block& block) {
  return std::make_unique<Spi>(soc, block);
}

}  // namespace lcdsim::mcu::stm32
