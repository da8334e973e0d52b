#pragma once

#include <lcdsim/models/core/display_link.hpp>

#include "snapshot.hpp"
#include "tape.hpp"

namespace lcdsim::history {

struct Stretch {
  Time from, to;
};

/// A link that remembers what went over it, so that any moment can be brought back. The run is cut
/// into chapters: a snapshot, and a tape of the input that followed.
///
/// Once its memory is used up, old chapters lose their tapes and are only stills, and then the
/// stills thin out. The first chapter and those around each reported finding stay whole.
class History final : public DisplayLink, public Observer {
 public:
  struct Chapter {
    std::uint64_t number;
    Snapshot snapshot;
    std::optional<Tape> tape;
  };

  static constexpr std::size_t default_budget = std::size_t{128} << 20;
  /// Enough for a report, which needs only what is around the findings.
  static constexpr std::size_t small_budget = std::size_t{32} << 20;
  explicit History(std::size_t budget = default_budget) : budget_(budget) {}

  /// From now on, passes everything on to `link`.
  void connect(DisplayLink& link);
  void send(Span<Edge> edges) override;
  void send(const Burst& burst) override;
  void send(const Recording& recording) override;
  void dim(Dimming dimming) override;
  Levels sense(Time now, PinSet sampled) override { return link_->sense(now, sampled); }
  const Device& look(Time now) override;
  void on_finding(const Finding& finding) override;

  Time begin() const { return chapters_.front().snapshot.at(); }
  Time end() const { return end_; }
  std::size_t size_in_bytes() const { return tape_bytes_ + snapshot_bytes_; }
  /// Single breaches, as they were found: the first hundred of each rule, and its worst.
  const std::vector<Finding>& findings() const { return findings_; }
  /// When the pins moved; the longer the run, the longer the pauses that are left out.
  const std::vector<Stretch>& activity() const { return activity_; }
  /// Where there are only stills.
  std::vector<Stretch> gaps() const;
  /// As far as the traffic is whole on both sides of `at`; nothing in a gap.
  std::optional<Stretch> whole_around(Time at) const;

  const std::vector<Chapter>& chapters() const { return chapters_; }
  std::size_t chapter_at(Time at) const;
  /// The last one has no end.
  Stretch span_of(std::size_t chapter) const;

 private:
  void begin_chapter();
  void note_activity(Stretch moved);
  /// `count` edges or words have been sent and written.
  void account(std::size_t count);
  void thin_out();
  /// For each chapter, whether it must stay whole.
  std::vector<bool> needed_chapters() const;
  bool drop_a_tape(const std::vector<bool>& needed);
  bool drop_a_still(std::vector<bool>& needed);

  DisplayLink* link_ = nullptr;
  const Device* device_ = nullptr;
  std::vector<Chapter> chapters_;
  Snapshot::Series snapshots_;
  std::optional<Tape::Writer> writer_;
  std::size_t budget_, tape_bytes_ = 0, snapshot_bytes_ = 0;
  // Of the open chapter.
  std::uint64_t slow_edges_before_ = 0, inputs_ = 0;

  std::vector<Finding> findings_;
  std::vector<Stretch> activity_;
  Time shortest_pause_ = 1_us, end_{};
};

}  // namespace lcdsim::history
