#include "history.hpp"

#include <algorithm>

namespace lcdsim {
namespace {

constexpr std::size_t bytes_in_a_chapter = std::size_t{2} << 20;
constexpr std::size_t edges_in_a_chapter = 4'000'000;
constexpr std::size_t max_lines = 100'000;
constexpr std::size_t max_findings = 5'000;
constexpr std::size_t max_edges_in_a_waveform = 20'000;

}  // namespace

void History::connect(DisplayLink& link) {
  link_ = &link;
  if (!chapters_.empty()) return;
  snapshot_bytes_ = 16'384;
  for (const Memory& memory : link.look(end_).memories())
    snapshot_bytes_ += memory.cells.size() * sizeof(Cell);
  begin_chapter();
}

void History::begin_chapter() {
  chapters_.push_back({link_->look(end_).clone(), {}, snapshot_bytes_});
  bytes_ += snapshot_bytes_;
  for (; bytes_ > budget_ && chapters_.size() > 1; ++chapters_dropped_) {
    bytes_ -= chapters_.front().bytes;
    chapters_.pop_front();
  }
}

void History::account(Time until, std::size_t bytes, std::size_t edges) {
  end_ = std::max(end_, until);
  bytes_ += bytes;
  Chapter& chapter = chapters_.back();
  chapter.bytes += bytes;
  chapter.edges += edges;
  if (chapter.bytes > snapshot_bytes_ + bytes_in_a_chapter || chapter.edges > edges_in_a_chapter) {
    begin_chapter();
  }
}

void History::send(Span<Edge> edges) {
  if (edges.empty()) return;
  link_->send(edges);
  auto& inputs = chapters_.back().inputs;
  if (inputs.empty() || !std::holds_alternative<std::vector<Edge>>(inputs.back()))
    inputs.emplace_back(std::vector<Edge>());
  auto& stored = std::get<std::vector<Edge>>(inputs.back());
  const std::size_t room = stored.capacity();
  stored.insert(stored.end(), edges.begin(), edges.end());
  account(edges.back().at,
          (stored.capacity() - room) * sizeof(Edge) + (room == 0 ? 2 * sizeof(Input) : 0),
          edges.size());
}

void History::send(const Burst& burst) {
  if (burst.words.empty()) return;
  link_->send(burst);
  chapters_.back().inputs.emplace_back(
      StoredBurst{burst, {burst.words.begin(), burst.words.end()}});
  account(burst.end(), 2 * sizeof(Input) + 4 * burst.words.size(),
          3 * burst.words.size() * burst.beats);
}

void History::send(const Recording& recording) {
  link_->send(recording);
  chapters_.back().inputs.emplace_back(recording);
}

const Device& History::look(Time now) {
  end_ = std::max(end_, now);
  return link_->look(now);
}

void History::on_traffic(Time at, const std::string& description) {
  if (traffic_.size() == max_lines) traffic_.pop_front();
  traffic_.push_back({at, description});
}

void History::on_finding(const Finding& finding) {
  if (findings_.size() == max_findings) findings_.pop_front();
  findings_.push_back(finding);
}

std::vector<Edge> History::waveform(Time from, Time to) const {
  struct Collector : Observer {
    std::vector<Edge> edges;
    bool wants_wires() const override { return true; }
    void on_wires(Time at, const Levels& levels) override {
      if (edges.size() < max_edges_in_a_waveform) edges.push_back({at, levels});
    }
  } collector;
  from = std::max(from, begin());
  if (to < from) return {};
  Player player(*this);
  collector.edges.push_back({from, player.seek(from).wire_levels()});
  player.seek(to, &collector);
  return collector.edges;
}

bool Player::play(const History::Input& input, Time at) {
  if (const auto* recording = std::get_if<Recording>(&input)) {
    device_->apply(*recording);
    return true;
  }
  if (const auto* edges = std::get_if<std::vector<Edge>>(&input)) {
    const auto rest = Span<Edge>(*edges).from(offset_);
    const Edge* end =
        std::partition_point(rest.begin(), rest.end(), [&](auto& edge) { return edge.at <= at; });
    device_->apply(rest.first(end - rest.begin()));
    offset_ += end - rest.begin();
    return offset_ == edges->size();
  }
  const auto& stored = std::get<History::StoredBurst>(input);
  Burst burst = stored.shape;
  burst.words = stored.words;
  const Time first_end = burst.part(0, 1).end();
  const auto due =
      at < first_end ? 0 : static_cast<std::size_t>((at - first_end) / burst.word_time() + 1);
  const std::size_t whole = std::min(due, burst.words.size());
  // Words that `at` falls into, now or last time, go edge by edge.
  const auto play_edges = [&](std::size_t word) {
    const Time done = device_->now();
    burst.part(word, 1).for_each_edge(device_->host_levels(), [&](const Edge& edge) {
      if (edge.at > done && edge.at <= at) device_->apply(Span<Edge>(&edge, 1));
    });
  };
  if (offset_ < whole && burst.part(offset_, 1).start <= device_->now()) play_edges(offset_++);
  if (offset_ < whole) device_->apply(burst.part(offset_, whole - offset_));
  offset_ = whole;
  if (whole < burst.words.size()) play_edges(whole);
  return whole == burst.words.size();
}

const Device& Player::rewind() {
  start_at(history_.chapters_dropped_);
  return *device_;
}

void Player::start_at(std::size_t chapter) {
  device_ = history_.chapters_[chapter - history_.chapters_dropped_].snapshot->clone();
  chapter_ = chapter;
  input_ = offset_ = 0;
}

const Device& Player::seek(Time at, Observer* observer) {
  const auto& chapters = history_.chapters_;
  const std::size_t first = history_.chapters_dropped_;
  at = std::max(at, history_.begin());
  const auto after = std::partition_point(chapters.begin(), chapters.end(), [&](auto& chapter) {
    return chapter.snapshot->now() <= at;
  });
  const std::size_t nearest = first + (after - chapters.begin()) - 1;
  const bool may_skip = observer == nullptr && chapter_ < nearest;
  if (!device_ || at < device_->now() || chapter_ < first || may_skip) start_at(nearest);
  device_->observe(observer);
  for (;;) {
    const auto& inputs = chapters[chapter_ - first].inputs;
    for (; input_ < inputs.size() && play(inputs[input_], at); ++input_) offset_ = 0;
    if (input_ < inputs.size() || chapter_ - first + 1 == chapters.size()) break;
    ++chapter_;
    input_ = 0;
  }
  device_->advance(at);
  device_->observe(nullptr);
  return *device_;
}

}  // namespace lcdsim
