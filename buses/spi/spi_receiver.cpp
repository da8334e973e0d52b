#include "spi_receiver.hpp"

#include <lcdsim/buses/checks/bus_rules.hpp>

namespace lcdsim {

using I = Interval;

void SpiReceiver::Target::write_many(Word first, Time spacing, Span<std::uint32_t> values) {
  for_each_word(first, spacing, values, 0xFF, [this](const Word& word) { write(word); });
}

void SpiReceiver::update(Wires& wires, Checker& checker, Target& target) {
  const Time now = wires.now();
  const PinSet changed = wires.changed();
  if (wires.first()) clock_idles_high_ = wires.high(Pin::SCL);
  if (wires.fell(Pin::CS)) select(wires, checker);
  // A clock edge that comes together with an edge of CS is inside the transfer.
  const bool selected = !wires.high(Pin::CS) || wires.rose(Pin::CS);

  const PinSet data_lines = lane_bits_ > 0 ? Pin::SDA | Pin::WR : Pin::SDA;
  const bool data_moved = changed.any_of(data_lines);
  const bool launched = data_moved && selected && !replying_ && launched_by_rise(wires, checker);
  if (data_moved && !launched) data_.change(meters_, checker, now);
  if (data_moved && bits_ > 0 && !wires.high(Pin::SCL)) changed_while_low_ = true;
  if (changed.any_of(pins_.address)) {
    address_.change(meters_, checker, now);
    if (after_word_ && bits_ > 0 && !replying_ && !wires.rose(Pin::CS)) {
      checker.report(bus_rules::framing, now, "{} changed after bit {} of a byte",
                     to_string(pins_.address), bits_);
    }
  }
  if (reply_ended_ != never && wires.claimed().has(pins_.output)) {
    meters_.measure(checker, I::Turnaround, std::exchange(reply_ended_, never), now);
  }

  if (selected && wires.rose(Pin::SCL)) {
    clock_rose(wires, checker, target,
               launched ? wires.ones() ^ (changed & data_lines) : wires.ones());
  }
  if (launched) report_launch(now, checker);
  if (selected && wires.fell(Pin::SCL)) clock_fell(wires, checker, target);
  if (wires.rose(Pin::CS)) deselect(wires, checker);
}

/// Whether data that changes together with the rising edge comes after it. With exact times it
/// does. In a capture, it may as well have come just before, as it does from a bit-banging host.
bool SpiReceiver::launched_by_rise(const Wires& wires, const Checker& checker) {
  const Time sample = checker.resolution();
  // A host may move its two lines one after the other, in the same instant.
  if (sample == 0_ps) return wires.rose(Pin::SCL) || wires.now() == rose_at_;
  if (!wires.rose(Pin::SCL)) return false;
  if (bits_ > 0 && fell_at_ > rose_at_) {
    const Time low = wires.now() - fell_at_, high = fell_at_ - rose_at_;
    changes_on_rise_ = low > 2 * sample && std::chrono::abs(low - high) <= 2 * sample;
  }
  return changes_on_rise_ && !changed_while_low_;
}

void SpiReceiver::report_launch(Time now, Checker& checker, std::uint64_t times) {
  data_.changed_at = now;
  data_.sampled_at = never;
  // Once is what an SPI port does as it is switched on.
  if (!std::exchange(launched_before_, true)) return;
  const Rule rule = bus_rules::spi_mode.with(clock_idles_high_ ? Effect::Taken : Effect::Undefined);
  const auto describe = [&](Finding& finding) {
    finding.message =
        fmt::format("SDA changed as SCL rose, as in SPI mode {}",
                    clock_idles_high_ ? "2; the chip took the bit from before the edge"
                                      : "1; the chip took each bit one clock late");
  };
  checker.describe({meters_.chip(), rule}, now, describe, times);
  meters_.doubt(checker, I::DataHold, now, now, "all that holds the bit is the host's output delay",
                times);
}

void SpiReceiver::select(const Wires& wires, Checker& checker) {
  meters_.measure(checker, I::SelectIdle, std::exchange(deselected_at_, never), wires.now());
  selected_at_ = wires.now();
  select_fell_ = true;
  clock_idles_high_ = wires.high(Pin::SCL) != wires.changed().has(Pin::SCL);
}

void SpiReceiver::deselect(Wires& wires, Checker& checker) {
  const Time now = wires.now();
  if (rose_at_ != never) {
    meters_.measure(checker, replying_ ? I::ReadSelectHold : I::SelectHold, rose_at_, now);
    meters_.measure(checker, replying_ ? I::ReadSelectAfterFall : I::SelectAfterFall, fell_at_,
                    now);
    deselected_at_ = now;
  }
  if (bits_ > 0 && !replying_) {
    checker.report(bus_rules::partial_word, now, "CS rose after {} of {} bits; they were dropped",
                   bits_, on_two_lanes() ? 1 + lane_bits_ : word_bits());
  }
  restart(wires);
  rose_at_ = fell_at_ = selected_at_ = first_rise_ = never;
}

void SpiReceiver::restart(Wires& wires) {
  if (has_reply()) release_output(wires);
  window_.forget();
  shift_ = second_lane_ = 0;
  bits_ = 0;
  replying_ = after_word_ = false;
}

void SpiReceiver::release_output(Wires& wires) {
  reply_.reset();
  reply_ended_ = wires.now();
  wires.release(reply_ended_ + meters_.figure(I::Turnaround), pins_.output);
  wires.turn_around(pins_.output);
  window_.close(reply_ended_ + meters_.figure(I::Turnaround), false);
}

void SpiReceiver::start_reply(int dummy_clocks) {
  replying_ = true;
  opcode_ended_ = rose_at_;
  dummy_clocks_ = dummy_clocks;
  reply_.reset();
}

void SpiReceiver::clock_fell(Wires& wires, Checker& checker, const Target& target) {
  const Time now = wires.now();
  // The high phase that ends the opcode still belongs to the write.
  const bool reading = replying_ && rose_at_ != opcode_ended_;
  meters_.measure(checker, reading ? I::ReadHigh : I::High, rose_at_, now);
  if (cycle_between_falls_) meters_.measure(checker, I::Cycle, fell_at_, now);
  fell_at_ = now;
  if (!replying_ || dummy_clocks_ > 0) return;
  if (bits_ == 0) reply_ = target.reply_byte(now);
  if (!reply_) return;
  const bool one = (*reply_ >> (7 - bits_) & 1) != 0;
  reply_ended_ = never;
  window_.open(now, pins_.output, I::Access);
  wires.drive(now + meters_.figure(I::Access), pins_.output,
              Levels::all(pins_.output, one ? Level::High : Level::Low));
}

void SpiReceiver::clock_rose(Wires& wires, Checker& checker, Target& target, PinSet ones) {
  const Time now = wires.now();
  const Time previous = std::exchange(rose_at_, now);
  if (previous == never) {
    meters_.measure(checker, I::SelectSetup, selected_at_, now);
    first_rise_ = now;
  }
  // The period that starts in the opcode's last bit is half a write's.
  const bool reading = replying_ && previous != opcode_ended_;
  if (!cycle_between_falls_)
    meters_.measure(checker, reading ? I::ReadCycle : I::Cycle, previous, now);
  meters_.measure(checker, replying_ ? I::ReadLow : I::Low, fell_at_, now);
  if (!replying_) return take_bit(wires, checker, target, ones);

  meters_.measure(checker, I::ReadSelectSetup, std::exchange(selected_at_, never), first_rise_);
  if (dummy_clocks_ > 0) {
    --dummy_clocks_;
    return;
  }
  if (reply_) {
    const auto line_if = [&](unsigned byte) {
      return (byte << bits_ & 0x80) != 0 ? pins_.output : PinSet();
    };
    window_.expect_sample(now, meters_, checker);
    window_.compare(wires, line_if(*reply_), line_if(target.unspecified_bits()), meters_, checker);
  }
  if (bits_ == 0) word_began_ = fell_at_;
  if (++bits_ < 8) return;
  bits_ = 0;
  target.reply_clocked(word_began_, now);
  if (reply_ && !target.reply_byte(now)) release_output(wires);
}

void SpiReceiver::take_bit(const Wires& wires, Checker& checker, Target& target, PinSet ones) {
  if (bits_ == 0) word_began_ = fell_at_ != never ? fell_at_ : wires.now();
  wires.sample(Pin::SDA, checker);
  data_.sample(meters_, checker, wires.now());
  shift_ = shift_ << 1 | (ones.has(Pin::SDA) ? 1 : 0);
  second_lane_ = second_lane_ << 1 | (ones.has(Pin::WR) ? 1 : 0);
  ++bits_;
  if (bits_ == (on_two_lanes() ? 1 + lane_bits_ : word_bits())) finish_word(wires, checker, target);
}

void SpiReceiver::finish_word(const Wires& wires, Checker& checker, Target& target) {
  Word word{word_began_, wires.now(), register_for((shift_ >> 8) != 0), shift_ & 0xFF};
  if (on_two_lanes()) {
    const std::uint32_t mask = (1U << lane_bits_) - 1;
    word.value = (shift_ & mask) << lane_bits_ | (second_lane_ & mask);
  } else if (!pins_.address.empty()) {
    wires.sample(pins_.address, checker);
    address_.sample(meters_, checker, word.at);
    word.target = register_for(wires.ones().any_of(pins_.address));
  }
  shift_ = second_lane_ = 0;
  bits_ = 0;
  after_word_ = true;
  target.write(word);
}

}  // namespace lcdsim
