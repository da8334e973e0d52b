#include "driver.hpp"

#include <algorithm>

#include "error.hpp"

namespace lcdsim {
namespace {

constexpr std::size_t edges_in_a_batch = 2048;

void check_within_run(Time at) {
  if (at > longest_run) throw InputError("simulated time passes 10 days, the longest run");
}

}  // namespace

void Driver::plan(Time at, PinSet pins, const Levels& levels) {
  if (at <= now_) return set(pins, levels);
  const auto later = std::find_if(planned_.begin(), planned_.end(),
                                  [&](const Change& change) { return change.at > at; });
  planned_.insert(later, {at, pins, levels});
}

void Driver::close_instant() {
  if (last_edge_ == levels_) return;
  last_edge_ = levels_;
  unsent_.push_back({now_, levels_});
  if (unsent_.size() >= edges_in_a_batch) flush_past();
}

void Driver::play(Span<Edge> edges) {
  check_within_run(edges.back().at);
  do {
    wait_until(edges[0].at);
    levels_ = edges[0].levels;
    close_instant();
    edges = edges.from(1);
  } while (!planned_.empty() && !edges.empty());
  if (edges.empty()) return;
  unsent_.insert(unsent_.end(), edges.begin(), edges.end());
  resume(edges.back().at, edges.back().levels);
  if (unsent_.size() >= edges_in_a_batch) flush_past();
}

void Driver::wait_until(Time at) {
  check_within_run(at);
  auto change = planned_.begin();
  for (; change != planned_.end() && change->at <= at; ++change) {
    if (change->at > now_) close_instant();
    now_ = change->at;
    set(change->pins, change->levels);
  }
  planned_.erase(planned_.begin(), change);
  if (at <= now_) return;
  close_instant();
  now_ = at;
}

void Driver::send(const Burst& burst) {
  if (burst.words.empty()) return;
  const double length = in_seconds(burst.word_time()) * static_cast<double>(burst.words.size());
  check_within_run(length > in_seconds(longest_run) ? forever : burst.end());
  wait_until(burst.start);
  // The first and last word go as edges, since other changes may share an instant with theirs.
  const auto as_edges = [&](const Burst& part) {
    const PinSet pins = part.pins();
    part.for_each_edge(levels_, [&](const Edge& edge) {
      wait_until(edge.at);
      set(pins, edge.levels);
    });
  };
  const std::size_t count = burst.words.size();
  as_edges(burst.part(0, 1));
  if (count == 1) return;
  const Burst middle = burst.part(1, count - 2);
  if (count > 2 && planned_.empty()) {
    flush();
    link_.send(middle);
    now_ = middle.end();
    last_edge_ = levels_ = middle.levels_at_end(levels_);
  } else {
    as_edges(middle);
  }
  as_edges(burst.part(count - 1, 1));
}

PinSet Driver::sample(PinSet lines) {
  flush_past();
  return (last_edge_.value_or(levels_) | link_.sense(now_, lines)).ones();
}

void Driver::flush_past() {
  if (unsent_.empty()) return;
  link_.send(unsent_);
  unsent_.clear();
}

void Driver::resume(Time at, const Levels& levels) {
  now_ = std::max(now_, at);
  last_edge_ = levels_ = levels;
}

void Driver::restart(Time at, const Levels& levels) {
  planned_.clear();
  unsent_.clear();
  resume(now_ = at, levels);
}

void Driver::flush() {
  close_instant();
  flush_past();
}

}  // namespace lcdsim
