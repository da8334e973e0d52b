#include "edge_queue.hpp"

namespace lcdsim {

void EdgeQueue::commit(Time until, DisplayLink& link) {
  constexpr std::size_t edges_in_a_batch = 512;
  const bool last_is_open = !edges_.empty() && instant_ >= until;
  const auto end = edges_.end() - (last_is_open ? 1 : 0);
  link.send(Span<Edge>(edges_).first(end - edges_.begin()));
  edges_.erase(edges_.begin(), end);
  passive_ = is_prompt_ ? PinSet() : device_.passive_pins();
  batch_ = device_.stays_passive() ? edges_in_a_batch : 1;
}

const Device& EdgeQueue::preview() {
  if (edges_.empty()) return device_;
  const Edge& open = edges_.back();
  if (open.at != previewed_.at || open.levels != previewed_.levels) {
    preview_ = device_.clone();
    preview_->apply(Span<Edge>(&(previewed_ = open), 1));
  }
  return *preview_;
}

}  // namespace lcdsim
