#include "history.hpp"

#include <algorithm>

namespace lcdsim::history {
namespace {

/// A seek plays up to one chapter, so its work is bounded: in edges on the slow path, of which one
/// costs as much as several edges or words on a fast path.
constexpr std::uint64_t work_in_a_chapter = 300'000, fast_inputs_in_an_edge = 6;
constexpr std::size_t bytes_on_a_tape = std::size_t{2} << 20;
/// Sparse traffic is dear too, since the glass is scanned again after each change.
constexpr Time long_chapter = 10_s;
constexpr std::uint64_t work_in_a_long_chapter = 5'000;

constexpr std::size_t max_stretches_of_activity = 4096;
constexpr std::uint64_t breaches_of_a_rule = 100;

/// All that a finding's waveform can show.
Stretch surroundings(const Finding& finding) {
  const Measurement interval = finding.measurement.value_or(Measurement{});
  const Time longest = std::max(std::chrono::abs(interval.measured), interval.limit);
  const Time reach = 2 * std::clamp(longest, 5_ms, 500_ms);
  return {finding.at - reach, finding.at + reach};
}

}  // namespace

void History::connect(DisplayLink& link) {
  link_ = &link;
  device_ = &link.look(0_ps);
  end_ = device_->now();
  begin_chapter();
}

void History::begin_chapter() {
  const std::uint64_t number = chapters_.empty() ? 0 : chapters_.back().number + 1;
  chapters_.push_back({number, snapshots_.take(link_->look(end_)), Tape()});
  snapshot_bytes_ += chapters_.back().snapshot.own_bytes();
  writer_.emplace(chapters_.back().tape.value());
  slow_edges_before_ = device_->slow_edges();
  inputs_ = 0;
}

void History::note_activity(Stretch moved) {
  end_ = std::max(end_, moved.to);
  if (!activity_.empty() && moved.from - activity_.back().to < shortest_pause_) {
    activity_.back().to = moved.to;
    return;
  }
  activity_.push_back(moved);
  if (activity_.size() < max_stretches_of_activity) return;
  shortest_pause_ *= 2;
  auto last = activity_.begin();
  for (auto next = last + 1; next != activity_.end(); ++next) {
    if (next->from - last->to >= shortest_pause_) *++last = *next;
    last->to = next->to;
  }
  activity_.erase(last + 1, activity_.end());
}

void History::account(std::size_t count) {
  inputs_ += count;
  const std::uint64_t work =
      device_->slow_edges() - slow_edges_before_ + inputs_ / fast_inputs_in_an_edge;
  if (work < work_in_a_long_chapter) return;
  Chapter& chapter = chapters_.back();
  Tape& tape = chapter.tape.value();
  if (work < work_in_a_chapter && tape.size_in_bytes() < bytes_on_a_tape &&
      end_ - chapter.snapshot.at() < long_chapter)
    return;
  tape.close();
  tape_bytes_ += tape.size_in_bytes();
  begin_chapter();
  if (size_in_bytes() > budget_) thin_out();
}

void History::send(Span<Edge> edges) {
  link_->send(edges);
  writer_->add(edges);
  for (Span<Edge> rest = edges; !rest.empty();) {
    const Time from = rest[0].at;
    const auto is_near = [&](const Edge& edge) { return edge.at - from < shortest_pause_; };
    const Edge* const end = std::partition_point(rest.begin(), rest.end(), is_near);
    note_activity({from, end[-1].at});
    rest = rest.from(end - rest.begin());
  }
  account(edges.size());
}

void History::send(const Burst& burst) {
  if (burst.words.empty()) return;
  link_->send(burst);
  writer_->add(burst);
  note_activity({burst.start, burst.end()});
  account(burst.words.size());
}

void History::send(const Recording& recording) {
  link_->send(recording);
  writer_->add(recording);
}

void History::dim(Dimming dimming) {
  link_->dim(dimming);
  writer_->add(dimming);
}

const Device& History::look(Time now) {
  end_ = std::max(end_, now);
  return link_->look(now);
}

void History::on_finding(const Finding& finding) {
  if (finding.count > breaches_of_a_rule) {
    const auto is_outdone = [&](const Finding& old) {
      return old.count > breaches_of_a_rule && old.rule == finding.rule &&
             old.waived == finding.waived;
    };
    findings_.erase(std::remove_if(findings_.begin(), findings_.end(), is_outdone),
                    findings_.end());
  }
  findings_.push_back(finding);
}

std::vector<bool> History::needed_chapters() const {
  std::vector<Finding> reported = device_->verdict().findings;
  // These add the first breach of each rule, and the rules of the microcontroller.
  std::copy_if(findings_.begin(), findings_.end(), std::back_inserter(reported),
               [](const Finding& finding) { return finding.count == 1 && !finding.waived; });
  std::vector<bool> needed(chapters_.size());
  needed.front() = true;
  // A finding that is yet to come may look back into the latest ones.
  for (std::size_t index = chapter_at(end_ - 10_ms); index < needed.size(); ++index)
    needed[index] = true;
  for (const Finding& finding : reported) {
    const auto [from, to] = surroundings(finding);
    for (std::size_t index = chapter_at(from); index <= chapter_at(to); ++index)
      needed[index] = true;
  }
  return needed;
}

bool History::drop_a_tape(const std::vector<bool>& needed) {
  for (std::size_t index = 0; index < chapters_.size(); ++index) {
    std::optional<Tape>& tape = chapters_[index].tape;
    if (needed[index] || !tape) continue;
    tape_bytes_ -= tape->size_in_bytes();
    tape.reset();
    return true;
  }
  return false;
}

/// The one that leaves the shortest time without a picture.
bool History::drop_a_still(std::vector<bool>& needed) {
  std::size_t chosen = 0;
  Time shortest = forever;
  for (std::size_t index = 1; index < chapters_.size(); ++index) {
    if (chapters_[index].tape || chapters_[index - 1].tape) continue;
    const Time joined = span_of(index).to - span_of(index - 1).from;
    if (joined < shortest) std::tie(chosen, shortest) = std::pair(index, joined);
  }
  if (chosen == 0) return false;
  snapshot_bytes_ -= chapters_[chosen].snapshot.own_bytes();
  chapters_.erase(chapters_.begin() + static_cast<std::ptrdiff_t>(chosen));
  needed.erase(needed.begin() + static_cast<std::ptrdiff_t>(chosen));
  return true;
}

void History::thin_out() {
  std::vector<bool> needed = needed_chapters();
  while (size_in_bytes() > budget_) {
    const bool dropped = tape_bytes_ > snapshot_bytes_
                             ? drop_a_tape(needed) || drop_a_still(needed)
                             : drop_a_still(needed) || drop_a_tape(needed);
    if (!dropped) return;
  }
}

std::size_t History::chapter_at(Time at) const {
  const auto after = std::partition_point(chapters_.begin() + 1, chapters_.end(),
                                          [&](auto& each) { return each.snapshot.at() <= at; });
  return after - chapters_.begin() - 1;
}

Stretch History::span_of(std::size_t chapter) const {
  return {chapters_[chapter].snapshot.at(),
          chapter + 1 < chapters_.size() ? chapters_[chapter + 1].snapshot.at() : forever};
}

std::vector<Stretch> History::gaps() const {
  std::vector<Stretch> gaps;
  for (std::size_t index = 1; index < chapters_.size(); ++index) {
    if (chapters_[index].tape) continue;
    if (chapters_[index - 1].tape) gaps.push_back(span_of(index));
    gaps.back().to = span_of(index).to;
  }
  return gaps;
}

std::optional<Stretch> History::whole_around(Time at) const {
  Stretch whole{begin(), forever};
  for (const Stretch& gap : gaps()) {
    if (at <= gap.from) return Stretch{whole.from, gap.from};
    if (at < gap.to) return std::nullopt;
    whole.from = gap.to;
  }
  return whole;
}

}  // namespace lcdsim::history
