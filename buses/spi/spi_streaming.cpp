// The fast paths of SpiReceiver. Both leave to update() whatever could be a finding or a new worst
// margin that they cannot record exactly as it would.

#include <array>

#include "spi_receiver.hpp"

namespace lcdsim {
namespace {

/// For words of up to nine bits. Counting is a library call on plain x86-64.
constexpr auto ones_in = [] {
  std::array<std::uint8_t, 512> table{};
  for (std::size_t word = 1; word < table.size(); ++word) table[word] = table[word / 2] + word % 2;
  return table;
}();

using I = Interval;

constexpr std::size_t words_in_a_run = 256;

/// The bits of `word` that differ from the bit sent before them.
std::uint32_t toggles(std::uint32_t previous, std::uint32_t word, int bits) {
  const std::uint32_t mask = (1U << bits) - 1;
  return (word ^ ((word & mask) >> 1 | previous << (bits - 1))) & mask;
}

/// Gathers evenly spaced data words, which a target can take faster together.
class EvenWords {
 public:
  void add(const Word& word, SpiReceiver::Target& target) {
    if (count_ == 1) spacing_ = word.at - first_.at;
    const Time offset = static_cast<std::int64_t>(count_) * spacing_;
    if (count_ == values_.size() || word.at != first_.at + offset ||
        word.began != first_.began + offset)
      hand_over(target);
    if (count_ == 0) first_ = word;
    values_[count_++] = word.value;
  }
  void hand_over(SpiReceiver::Target& target) {
    if (count_ > 0) target.write_many(first_, spacing_, {values_.data(), std::exchange(count_, 0)});
  }

 private:
  std::array<std::uint32_t, words_in_a_run> values_;
  std::size_t count_ = 0;
  Word first_{};
  Time spacing_{};
};

}  // namespace

bool SpiReceiver::can_stream(const Wires& wires) const {
  const PinSet needed = Pin::CS | Pin::SCL | Pin::SDA | pins_.address;
  const Levels& host = wires.host();
  return !cycle_between_falls_ && after_word_ && bits_ == 0 && !replying_ && lane_bits_ == 0 &&
         wires.quiet() && reply_ended_ == never && rose_at_ == wires.now() &&
         address_.changed_at == never && (needed - (host.low ^ host.high)).empty() &&
         (pins_.address - wires.ones()).empty() && !wires.high(Pin::CS);
}

std::size_t SpiReceiver::take(Span<Edge> edges, Wires& wires, Checker& checker, Target& target) {
  if (!can_stream(wires)) return 0;
  const std::uint64_t clock = PinSet(Pin::SCL).bits();
  const std::uint64_t data = PinSet(Pin::SDA).bits();
  const Levels start = wires.host();
  const std::uint64_t driven = start.low.bits() ^ start.high.bits();
  const Time dull_cycle = meters_.dull_from(I::Cycle), dull_low = meters_.dull_from(I::Low);
  const Time dull_high = meters_.dull_from(I::High), dull_setup = meters_.dull_from(I::DataSetup);
  const Time dull_hold = meters_.dull_from(I::DataHold);
  const int bits = word_bits();

  const Edge* taken = edges.begin();
  std::uint64_t high = start.high.bits(), words = 0, toggled = 0;
  Time rose = rose_at_;
  EvenWords run;
  for (;;) {
    // One word, tried on copies: each bit is a fall, at most one data change, and a rise.
    const Edge* edge = taken;
    if (edges.end() - edge < 3 * bits) break;
    std::uint64_t level = high, changes = 0, odd = 0;
    std::uint32_t value = 0;
    Time rise = rose, fall{}, began = never;
    // The sign bit of `early` is set once any interval is shorter than its dull length.
    std::int64_t early = 0;
    for (int bit = 0; bit < bits; ++bit) {
      const std::uint64_t before = level;
      // The rise is the second edge or the third; the one before it settles the data.
      const Edge& first = edge[0];
      const Edge* const rising = edge + ((edge[1].levels.high.bits() & clock) != 0 ? 1 : 2);
      const Edge& settled = rising[-1];
      level = rising->levels.high.bits();
      const bool data_first = (first.levels.high.bits() & clock) != 0;
      fall = data_first ? settled.at : first.at;
      const Time moved = ((first.levels.high.bits() ^ before) & data) != 0 ? first.at : settled.at;
      const std::uint64_t toggle = ((level ^ before) & data) != 0 ? 1 : 0;
      for (const Edge* part : {&first, &settled, rising}) {
        odd |= (part->levels.low.bits() ^ part->levels.high.bits() ^ driven) |
               ((part->levels.high.bits() ^ before) & ~(clock | data)) |
               (part->levels.pulled_up.bits() ^ start.pulled_up.bits());
      }
      odd |= (settled.levels.high.bits() ^ level ^ clock) | (~level & clock) |
             ((first.levels.high.bits() ^ before) & (first.levels.high.bits() ^ level) & data);
      early |= (rising->at - rise - dull_cycle).count() | (rising->at - fall - dull_low).count() |
               (fall - rise - dull_high).count() | (settled.at - first.at).count();
      early |= ((rising->at - moved - dull_setup).count() | (moved - rise - dull_hold).count()) &
               -static_cast<std::int64_t>(toggle);
      if (bit == 0) began = fall;
      changes += toggle;
      value = value << 1 | ((level & data) != 0 ? 1 : 0);
      rise = rising->at;
      edge = rising + 1;
    }
    const bool is_command = bits == 9 && (value >> 8) == 0;
    if (odd != 0 || early < 0 || is_command) break;
    taken = edge;
    high = level;
    rose = rise;
    fell_at_ = fall;
    toggled += changes;
    ++words;
    run.add({began, rise, Register::Data, value}, target);
  }
  run.hand_over(target);
  if (words == 0) return 0;

  for (const I each_bit : {I::Cycle, I::Low, I::High}) meters_.count(each_bit, words * bits);
  for (const I each_change : {I::DataSetup, I::DataHold}) meters_.count(each_change, toggled);
  rose_at_ = data_.sampled_at = rose;
  if (!pins_.address.empty()) address_.sampled_at = rose;
  wires.settle(taken[-1], checker);
  return static_cast<std::size_t>(taken - edges.begin());
}

std::size_t SpiReceiver::take(const Burst& burst, Wires& wires, Checker& checker, Target& target) {
  const ClockShape& shape = burst.shape;
  const int bits = word_bits();
  const Time first_rise = burst.start + shape.lead();
  const bool is_ours = burst.clock == Pin::SCL && burst.data.pins() == Pin::SDA;
  if (!is_ours || burst.beats != bits || !can_stream(wires)) return 0;
  if (first_rise - shape.period != rose_at_ || shape.setup == 0_ps) return 0;

  // Every beat has the same shape, so one measurement stands for all of them.
  Span<std::uint32_t> words = burst.words.first(std::min(burst.words.size(), words_in_a_run));
  std::uint32_t previous = wires.high(Pin::SDA) ? 1 : 0;
  std::uint64_t toggled = 0;
  Time first_toggle = never;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (bits == 9 && (words[index] & 0x100) == 0) {
      words = words.first(index);
      break;
    }
    const std::uint32_t changes =
        toggles(std::exchange(previous, words[index]), words[index], bits);
    if (toggled == 0 && changes != 0) {
      int beat = 0;
      while ((changes >> (bits - 1 - beat) & 1) == 0) ++beat;
      first_toggle = burst.part(index, 1).start + shape.lead() + beat * shape.period;
    }
    toggled += ones_in[changes % ones_in.size()];
  }
  if (words.empty()) return 0;

  const Burst run = burst.part(0, words.size());
  const std::uint64_t beats = words.size() * bits;
  meters_.measure(checker, I::High, rose_at_, first_rise - shape.low, beats);
  meters_.measure(checker, I::Cycle, rose_at_, first_rise, beats);
  meters_.measure(checker, I::Low, first_rise - shape.low, first_rise, beats);
  if (toggled > 0) {
    const Time moved = first_toggle - shape.setup;
    meters_.measure(checker, I::DataHold, first_toggle - shape.period, moved, toggled);
    meters_.measure(checker, I::DataSetup, moved, first_toggle, toggled);
  }
  rose_at_ = data_.sampled_at = run.end();
  fell_at_ = rose_at_ - shape.low;
  if (!pins_.address.empty()) address_.sampled_at = rose_at_;
  target.write_many({first_rise - shape.low, run.part(0, 1).end(), Register::Data, 0},
                    burst.word_time(), words);
  wires.settle({run.end(), run.levels_at_end(wires.host())}, checker);
  return words.size();
}

}  // namespace lcdsim
