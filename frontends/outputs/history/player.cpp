#include "player.hpp"

namespace lcdsim::history {

void Player::open(const History::Chapter& chapter) {
  chapter_ = chapter.number;
  if (chapter.tape) {
    reader_.emplace(*chapter.tape);
  } else {
    reader_.reset();
  }
  edges_ = {};
  burst_.words = {};
}

const Device& Player::start_at(std::size_t chapter) {
  open(history_.chapters()[chapter]);
  device_ = history_.chapters()[chapter].snapshot.restore();
  return *device_;
}

void Player::play_edges(Time at) {
  const Edge* const end =
      std::partition_point(edges_.begin(), edges_.end(), [&](auto& edge) { return edge.at <= at; });
  device_->apply(edges_.first(end - edges_.begin()));
  edges_ = edges_.from(end - edges_.begin());
}

/// The word that `at` falls into is left as edges.
void Player::play_burst(Time at) {
  const Time first_end = burst_.part(0, 1).end();
  const std::size_t count = burst_.words.size();
  const std::size_t whole =
      at < first_end ? 0 : std::min<std::size_t>((at - first_end) / burst_.word_time() + 1, count);
  device_->apply(burst_.part(0, whole));
  const Burst split = burst_.part(whole, whole < count ? 1 : 0);
  split_word_.clear();
  split.for_each_edge(device_->host_levels(),
                      [&](const Edge& edge) { split_word_.push_back(edge); });
  edges_ = split_word_;
  burst_ = burst_.part(whole + split.words.size(), count - whole - split.words.size());
}

bool Player::play_tape(Time at) {
  for (;;) {
    play_edges(at);
    if (!edges_.empty()) return true;
    if (!burst_.words.empty()) {
      play_burst(at);
      continue;
    }
    const auto input = reader_->next();
    if (!input) return false;
    if (const auto* edges = std::get_if<Span<Edge>>(&*input)) edges_ = *edges;
    if (const auto* burst = std::get_if<Burst>(&*input)) burst_ = *burst;
    if (const auto* recording = std::get_if<Recording>(&*input)) device_->apply(*recording);
    if (const auto* dimming = std::get_if<Dimming>(&*input)) device_->dim(*dimming);
  }
}

const Device& Player::seek(Time at) {
  at = std::max(at, history_.begin());
  const std::size_t wanted = history_.chapter_at(at);
  if (!device_ || at < device_->now() || history_.chapters()[wanted].number != chapter_)
    start_at(wanted);
  if (!reader_) return *device_;
  play_tape(at);
  device_->advance(at);
  return *device_;
}

const Device& Player::play_on(Time at, Observer& observer) {
  if (!reader_) return *device_;
  device_->observe(&observer);
  const auto& chapters = history_.chapters();
  auto next = std::partition_point(chapters.begin(), chapters.end(),
                                   [&](auto& chapter) { return chapter.number <= chapter_; });
  for (; !play_tape(at) && next != chapters.end() && next->snapshot.at() < at; ++next) {
    if (next->tape && next->number == chapter_ + 1) {
      open(*next);
    } else {
      at = next->snapshot.at();
    }
  }
  device_->advance(at);
  device_->observe(nullptr);
  return *device_;
}

}  // namespace lcdsim::history
