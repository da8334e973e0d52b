#pragma once

#include <deque>

#include <lcdsim/models/core/display_link.hpp>

namespace lcdsim {

/// A link that remembers what went over it, so that any moment can be brought back. It keeps
/// snapshots and the input between them, and drops the oldest once it has used its memory.
class History final : public DisplayLink, public Observer {
 public:
  struct Line {
    Time at;
    std::string text;
  };

  static constexpr std::size_t default_budget = std::size_t{192} << 20;
  explicit History(std::size_t budget = default_budget) : budget_(budget) {}

  /// From now on, passes everything on to `link`.
  void connect(DisplayLink& link);
  void send(Span<Edge> edges) override;
  void send(const Burst& burst) override;
  void send(const Recording& recording) override;
  Levels sense(Time now, PinSet sampled) override { return link_->sense(now, sampled); }
  const Device& look(Time now) override;

  bool wants_traffic() const override { return true; }
  void on_traffic(Time at, const std::string& description) override;
  void on_finding(const Finding& finding) override;

  Time begin() const { return chapters_.front().snapshot->now(); }
  Time end() const { return end_; }
  std::size_t size_in_bytes() const { return bytes_; }
  const std::deque<Line>& traffic() const { return traffic_; }
  /// Single breaches, in the order in which they were found.
  const std::deque<Finding>& findings() const { return findings_; }
  /// The levels at `from`, and their changes up to `to`; at most some thousands.
  std::vector<Edge> waveform(Time from, Time to) const;

 private:
  friend class Player;

  struct StoredBurst {
    Burst shape;
    std::vector<std::uint32_t> words;
  };
  using Input = std::variant<std::vector<Edge>, StoredBurst, Recording>;

  struct Chapter {
    std::unique_ptr<Device> snapshot;
    std::vector<Input> inputs;
    std::size_t bytes = 0, edges = 0;
  };

  void begin_chapter();
  void account(Time until, std::size_t bytes, std::size_t edges);

  DisplayLink* link_ = nullptr;
  std::size_t budget_, bytes_ = 0, snapshot_bytes_ = 0;
  std::deque<Chapter> chapters_;
  std::size_t chapters_dropped_ = 0;
  std::deque<Line> traffic_;
  std::deque<Finding> findings_;
  Time end_{};
};

/// Moves through a history: cheaply forwards, and backwards from a snapshot.
class Player {
 public:
  explicit Player(const History& history) : history_(history) {}

  /// The display at `at`, which may lie after the end. Valid until the next call.
  const Device& seek(Time at, Observer* observer = nullptr);
  /// The display at the history's beginning, before any input.
  const Device& rewind();
  /// Forgets its place, for when the history has grown into time that it has passed.
  void forget() { device_.reset(); }

 private:
  void start_at(std::size_t chapter);
  /// Plays what is left of an input up to `at`. True if that was all of it.
  bool play(const History::Input& input, Time at);

  const History& history_;
  std::unique_ptr<Device> device_;
  std::size_t chapter_ = 0, input_ = 0, offset_ = 0;
};

}  // namespace lcdsim
