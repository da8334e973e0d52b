#include "background.hpp"

#include <cstring>

namespace lcdsim::capi {

Background::Background(const lcdsim_transfer& transfer, PinSet pins)
    : transfer_(transfer),
      pins_(pins),
      word_size_(transfer.bits > 16  ? 4
                 : transfer.bits > 8 ? 2
                                     : 1) {
  constexpr std::size_t max_words = std::size_t{1} << 28;
  if (transfer_.bits == 0) transfer_.bits = 8;
  if (bits() < 1 || bits() > 32) throw InputError("a word has 1 to 32 bits, not {}", bits());
  if (transfer.count > max_words) throw InputError("a transfer has at most {} words", max_words);
  if (transfer.count > 0 && transfer.words == nullptr) throw InputError("'words' is NULL");
  transfer_.fifo = std::min(transfer.fifo, transfer.count);
  const auto* const bytes = static_cast<const char*>(transfer.words);
  copy_.assign(bytes,
               bytes + word_size_ * std::min(transfer.count, transfer.repeats ? 1 : max_words));
}

Span<std::uint32_t> Background::take_words(std::size_t count) {
  const std::size_t stride = transfer_.repeats ? 0 : word_size_;
  const std::size_t end = std::min(next_ + count + transfer_.fifo, transfer_.count);
  const char* const memory = static_cast<const char*>(transfer_.words) + stride * fetched_;
  char* const copy = copy_.data() + stride * fetched_;
  const std::size_t size = end == fetched_ ? 0 : stride * (end - fetched_ - 1) + word_size_;
  if (const char* differs = std::mismatch(memory, memory + size, copy).first;
      differs != memory + size) {
    changed_word_ = changed_word_.value_or(fetched_ + (differs - memory) / word_size_);
    std::memcpy(copy, memory, size);
  }
  fetched_ = end;

  words_.resize(count);
  for (std::uint32_t& word : words_) {
    const char* const bytes = copy_.data() + stride * next_++;
    std::uint16_t half = 0;
    if (word_size_ == 2) std::memcpy(&half, bytes, 2);
    word = word_size_ == 1 ? static_cast<unsigned char>(*bytes) : half;
    if (word_size_ == 4) std::memcpy(&word, bytes, 4);
  }
  return words_;
}

std::optional<lcdsim_status> Background::play(Driver& bus, Time until) {
  for (;;) {
    for (; !steps_.empty(); steps_.pop_front()) {
      const auto& [at, levels] = steps_.front();
      if (at > until) return std::nullopt;
      bus.wait_until(at);
      if (levels) bus.set(pins_, *levels);
      if (!levels) sampled_ = bus.sample(Pin::SDA);
    }
    stream(bus, until);
    driver_.resume(bus.now(), bus.levels());
    if (const auto status = go_on(driver_)) return status;
    driver_.flush();
    steps_.push_back({driver_.now(), driver_.levels()});
  }
}

void Background::send(Span<Edge> edges) {
  for (const auto& [at, levels] : edges) steps_.push_back({at, levels});
}

void Background::send(const Burst& /*burst*/) { ensure(false, "one word goes as edges"); }

Levels Background::sense(Time now, PinSet /*sampled*/) {
  steps_.push_back({now, std::nullopt});
  return {};
}

}  // namespace lcdsim::capi
