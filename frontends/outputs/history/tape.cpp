#include "tape.hpp"

#include <cstring>

namespace lcdsim::history {
namespace {

constexpr std::size_t edges_in_a_batch = 1024;

constexpr Levels operator^(const Levels& a, const Levels& b) {
  return {a.low ^ b.low, a.high ^ b.high, a.pulled_up ^ b.pulled_up};
}

std::size_t bytes_in_a_word(const Burst& burst) { return (burst.beats * burst.data.width + 7) / 8; }

}  // namespace

void Tape::close() {
  closed_.emplace(*open_);
  open_.reset();
}

template <class Value>
void Tape::Writer::put(const Value& value) {
  bytes_->append(reinterpret_cast<const char*>(&value), sizeof value);
}

void Tape::Writer::define(const Step& step, std::uint8_t& number) {
  // Once all numbers are in use, the oldest step gives up its own.
  number = steps_defined_++ % new_step;
  put(new_step);
  put(steps_[number] = step);
}

/// On plain integers, and through a buffer, since this sees every edge of a run.
void Tape::Writer::add(Span<Edge> edges) {
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
  std::array<char, 256> buffer;
  std::size_t used = 0;
  const Edge* last = &last_;
  for (const Edge& edge : edges) {
    const Time delay = edge.at - last->at;
    const auto [low, high, pulled_up] = edge.levels ^ std::exchange(last, &edge)->levels;
    const PinSet toggled = low & high & db0_17.pins(), other_low = low ^ toggled,
                 other_high = high ^ toggled;
    const std::uint32_t data = db0_17.gather(toggled);
    const std::uint64_t data_bytes = data == 0 ? 0 : data <= 0xFF ? 1 : 3;
    const std::uint64_t key = other_low.bits() + 3 * other_high.bits() + 7 * pulled_up.bits() +
                              data_bytes + (delay.count() << 2);
    std::uint8_t& number = step_by_hash_[key * golden_ratio >> (64 - hash_bits)];
    const Step& known = steps_[number];
    const std::uint64_t differences =
        ((known.flipped.low ^ other_low) | (known.flipped.high ^ other_high) |
         (known.flipped.pulled_up ^ pulled_up))
            .bits() |
        (known.delay - delay).count() | (known.data_bytes ^ data_bytes);
    if (differences != 0 || used + 4 > buffer.size())
      bytes_->append(buffer.data(), std::exchange(used, 0));
    if (differences != 0) {
      define({delay, {other_low, other_high, pulled_up}, data_bytes}, number);
    } else {
      buffer[used++] = static_cast<char>(number);
    }
    for (std::size_t index = 0; index < data_bytes; ++index)
      buffer[used++] = static_cast<char>(data >> 8 * index);
  }
  bytes_->append(buffer.data(), used);
  last_ = *last;
}

void Tape::Writer::add(const Burst& burst) {
  put(Code::burst);
  put(burst.start);
  put(burst.shape);
  put(burst.clock);
  put(burst.data.lowest);
  put(burst.data.width);
  put(burst.beats);
  put(burst.select);
  put(burst.words.size());
  // The words' lowest bytes, then their next ones, and so on.
  for (std::size_t byte = 0; byte < bytes_in_a_word(burst); ++byte) {
    bytes_->resize(bytes_->size() + burst.words.size());
    std::transform(burst.words.begin(), burst.words.end(),
                   bytes_->data() + bytes_->size() - burst.words.size(),
                   [byte](std::uint32_t word) { return static_cast<char>(word >> 8 * byte); });
  }
}

void Tape::Writer::add(const Recording& recording) {
  put(Code::recording);
  put(recording);
}

void Tape::Writer::add(Dimming dimming) {
  put(Code::dimming);
  put(dimming);
}

Tape::Reader::Reader(const Tape& tape) : bytes_(tape.open_) {
  if (!tape.closed_) return;
  const auto expanded = std::make_shared<std::string>(tape.closed_->original_size(), '\0');
  tape.closed_->expand(expanded->data());
  bytes_ = expanded;
}

template <class Value>
Value Tape::Reader::take() {
  Value value;
  std::memcpy(&value, bytes_->data() + offset_, sizeof value);
  offset_ += sizeof value;
  return value;
}

Span<Edge> Tape::Reader::take_edges() {
  edges_.clear();
  while (offset_ < bytes_->size() && edges_.size() < edges_in_a_batch) {
    auto number = take<std::uint8_t>();
    if (number > new_step) {
      --offset_;
      break;
    }
    if (number == new_step) steps_[number = steps_defined_++ % new_step] = take<Step>();
    const Step& step = steps_[number];
    std::uint32_t data = 0;
    for (std::size_t index = 0; index < step.data_bytes; ++index)
      data |= std::uint32_t{take<std::uint8_t>()} << 8 * index;
    const PinSet toggled = db0_17.spread(data);
    last_ = {last_.at + step.delay, last_.levels ^ step.flipped ^ Levels{toggled, toggled, {}}};
    edges_.push_back(last_);
  }
  return edges_;
}

Burst Tape::Reader::take_burst() {
  Burst burst{
      take<Time>(), take<ClockShape>(), take<Pin>(), {take<Pin>(), take<int>()}, take<int>(),
      {},           take<SelectPulse>()};
  words_.assign(take<std::size_t>(), 0);
  for (std::size_t byte = 0; byte < bytes_in_a_word(burst); ++byte, offset_ += words_.size()) {
    std::transform(words_.begin(), words_.end(), bytes_->data() + offset_, words_.begin(),
                   [byte](std::uint32_t word, char part) {
                     return word | std::uint32_t{static_cast<std::uint8_t>(part)} << 8 * byte;
                   });
  }
  burst.words = words_;
  return burst;
}

std::optional<Tape::Reader::Input> Tape::Reader::next() {
  if (offset_ == bytes_->size()) return std::nullopt;
  if (const Span<Edge> edges = take_edges(); !edges.empty()) return edges;
  const auto code = take<Code>();
  if (code == Code::burst) return take_burst();
  if (code == Code::dimming) return take<Dimming>();
  return take<Recording>();
}

}  // namespace lcdsim::history
