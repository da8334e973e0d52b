#include "traffic.hpp"

namespace lcdsim::history {

std::size_t TrafficPage::add(const Summary& summary) {
  const bool is_latest = rows_.empty() || rows_.back().began <= summary.began;
  const std::size_t index = is_latest ? rows_.size() : rows_by(summary.began);
  rows_.insert(rows_.begin() + static_cast<std::ptrdiff_t>(index), summary);
  return index;
}

void TrafficPage::turn_to(Time at) {
  const std::size_t index = history_.chapter_at(at);
  const History::Chapter& chapter = history_.chapters()[index];
  if (std::exchange(chapter_, chapter.number) != chapter.number) {
    player_.start_at(index);
    rows_.clear();
    open_row_.reset();
  }
  span_ = history_.span_of(index);
  is_dropped_ = !chapter.tape;
  if (is_dropped_) return rows_.clear();

  if (open_row_) rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(*open_row_));
  const auto open = player_.play_on(std::min(span_.to, history_.end()), *this).open_command();
  open_row_ = open ? std::optional(add(*open)) : std::nullopt;
}

std::size_t TrafficPage::rows_by(Time at) const {
  return std::partition_point(rows_.begin(), rows_.end(),
                              [&](auto& row) { return row.began <= at; }) -
         rows_.begin();
}

Time TrafficPage::step(Time at, int direction) {
  const auto is_ahead = [&](Time time) { return direction > 0 ? time > at : time < at; };
  for (turn_to(at);; turn_to(direction > 0 ? span_.to : span_.from - 1_ps)) {
    if (is_dropped_ && is_ahead(span_.from)) return span_.from;
    std::optional<Time> nearest;
    for (const Summary& row : rows_) {
      if (!is_ahead(row.ended)) continue;
      if (!nearest || (row.ended - *nearest) * direction < 0_ps) nearest = row.ended;
    }
    if (nearest) return *nearest;
    if (direction > 0 && span_.to == forever) return std::max(at, history_.end());
    if (direction < 0 && span_.from == history_.begin()) return history_.begin();
  }
}

}  // namespace lcdsim::history
