// The SPI as a master. It works in batches: words go out when something needs to know of them, and
// as a burst where they are whole.

#include <lcdsim/buses/checks/mcu_rules.hpp>
#include <lcdsim/models/mcu/core/spi_shifter.hpp>

#include "dma.hpp"
#include "gpio.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class Spi final : public Peripheral {
  static constexpr Word CR1 = 0, CR2 = 4, SR = 8, DR = 0x0C, I2SCFGR = 0x1C;
  static constexpr Field CPHA{CR1, 0}, CPOL{CR1, 1}, MSTR{CR1, 2}, BR{CR1, 5, 3}, SPE{CR1, 6},
      LSBFIRST{CR1, 7}, SSI{CR1, 8}, SSM{CR1, 9}, RXONLY{CR1, 10}, DFF{CR1, 11}, CRCEN{CR1, 13},
      BIDIOE{CR1, 14}, BIDIMODE{CR1, 15};
  static constexpr Field RXDMAEN{CR2, 0}, TXDMAEN{CR2, 1}, SSOE{CR2, 2}, FRF{CR2, 4}, ERRIE{CR2, 5},
      RXNEIE{CR2, 6}, TXEIE{CR2, 7};
  static constexpr Field RXNE{SR, 0}, TXE{SR, 1}, MODF{SR, 5}, OVR{SR, 6}, BSY{SR, 7},
      I2SMOD{I2SCFGR, 11};
  static constexpr Unmodelled features[] = {
      {FRF, "the SPI's TI mode"}, {CRCEN, "the SPI's CRC"}, {I2SMOD, "I2S"}};
  static constexpr Word longest_batch = 2048;
  /// From a write to an idle SPI until it starts, in cycles of its bus: RM0090, 28.3.9.
  static constexpr Cycle start_delay = 2;

 public:
  using Peripheral::Peripheral;

  void reset(Cycle at) override {
    Peripheral::reset(at);
    waiting_.reset();
    write(CR1, 0, at);
  }

  Word read(Word offset, Cycle at) override {
    if (awaits_answer() && at >= end() - half_) take_answer_early(at);
    if (offset == DR) {
      if (has(RXNE)) soc_.cpu.do_not_skip_loop();
      has_read_data_ = true;
      clear(RXNE);
      update();
      return received_;
    }
    if (offset != SR) return stored(offset);
    const Word status =
        stored(SR) | TXE.of(!waiting_) | BSY.of(shifting_ && (sends() || !has(BIDIMODE)));
    if (shifting_) soc_.cpu.skip_loop_until(awaits_answer() ? end() - half_ : end());
    if (has(OVR) && has_read_data_) {
      clear(OVR);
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
    if (Stream* const stream = has(RXNE) && has(RXDMAEN) ? rx_.stream() : nullptr) {
      clear(RXNE);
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
  bool takes_whole_words(Word offset) const override { return offset == DR; }

 private:
  struct Frame {
    Word value;
    Cause cause;
  };

  bool is_on() const { return has(SPE) && has(MSTR); }
  bool sends() const { return has(BIDIMODE) ? has(BIDIOE) : !has(RXONLY); }
  bool receives() const { return !has(BIDIMODE) || !has(BIDIOE); }
  Cycle end() const { return start_ + 2 * half_ * width_; }

  bool awaits_answer() const { return shifting_ && receives() && !has_answer_; }
  Word idle_answer() const { return miso_.is_left_high() ? 0xFFFF : 0; }

  /// RXNE is set at the last sampling edge, half a bit before the word ends.
  void take_answer_early(Cycle at) {
    if (can_burst()) shifter_.received = idle_answer() & ones(width_);
    if (!can_burst()) soc_.catch_up(at, true);
    receive(at);
    update();
  }

  /// RM0090, 28.3.1 and 28.5.1.
  void check_change(Word control, Cycle at) {
    const Word changed = stored(CR1) ^ control;
    if (shifting_ && sends() && (CPHA | CPOL | MSTR | BR | LSBFIRST).is_in(changed))
      soc_.differs(at, "{}'s clock or bit order was changed while a word was going out",
                   block.name);
    if (SPE.is_in(control) && DFF.is_in(changed))
      soc_.differs(at, "{}'s DFF was changed while SPE was set, which its manual forbids",
                   block.name);
    if (!SPE.is_in(control) && has(SSOE) && !has(SSM) && soc_.board.is_wired(nss_.pin()))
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
    put(MODF, is_on() && has(SSM) && !has(SSI) && !has(SSOE));
    if (has(MODF)) {
      clear(SPE | MSTR);
      soc_.report(
          mcu_rules::ss_input.worded("the SPI has a mode fault", "set SSI together with SSM"), at,
          "{}->CR1 has SSM without SSI, so the SPI has switched itself off", block.name);
    }
    if (has(SPE) && !has(MSTR)) soc_.not_modelled(at, "the SPI as a slave");
    report_use_of(features, at);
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
    shifter_.load(shifting_ ? shifting_->value : 0);
    has_answer_ = false;
    width_ = has(DFF) ? 16 : 8;
    half_ = soc_.divider_at(block.base) << get(BR);
  }

  void clock_edges(Cycle until) {
    const SpiFormat format{has(CPOL), has(CPHA), has(LSBFIRST), width_};
    soc_.scheduler.act_for(&shifting_->cause, [&] {
      for (Cycle at = start_ + shifter_.steps() * half_; at <= std::min(until, end());
           at += half_) {
        const auto [sck, mosi] = shifter_.step(
            format, [&] { return receives() && (has(BIDIMODE) ? mosi_ : miso_).is_high(at); });
        sck_.set(sck, at);
        if (mosi && sends()) mosi_.set(*mosi, at);
      }
    });
  }

  bool can_burst() const {
    // What the display answers is needed bit by bit, unless an overrun drops it.
    const bool needs_answer = miso_.hears_display() && receives() && (!has(RXNE) || has(RXDMAEN));
    return shifter_.steps() == 0 && !needs_answer && sends() && !has(LSBFIRST) &&
           (has(CPOL) || !has(CPHA)) && soc_.board.takes_bursts(sck_.pin(), mosi_.pin());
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
      shifter_.received = batch_answer_ & ones(width_);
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
      return stream->push(shifter_.received, at);
    has_read_data_ = false;
    if (!has(RXNE)) received_ = shifter_.received;
    set(has(RXNE) ? OVR : RXNE);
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
    set_interrupt(0, (has(TXEIE) && !waiting_) || (has(RXNEIE) && has(RXNE)) ||
                         (has(ERRIE) && has(OVR | MODF)));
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
  unsigned width_ = 8;
  SpiShifter shifter_;
  Word received_ = 0;
  bool is_checked_ = false;  ///< its pins, since the set-up last changed
  bool has_answer_ = false;  ///< to the word that is shifting
  bool has_read_data_ = false;

  std::vector<std::uint32_t> batch_;  ///< bytes
  Cycle batch_start_ = 0;
  Cause batch_cause_;
  Word batch_answer_ = 0;
};

}  // namespace

const Version spi{make<Spi>, "CR1 CR2 SR DR"};

}  // namespace lcdsim::mcu::stm32
