#pragma once

#include "reader.hpp"

namespace lcdsim::capture {

/// One channel of a capture that stores each by itself.
class Track {
 public:
  /// A level, which lasts until just before the sample `end`.
  struct Run {
    bool is_high;
    std::uint64_t end;
  };

  virtual ~Track() = default;
  /// Each run ends after the last, but may have the same level. Nothing at the end.
  virtual std::optional<Run> next() = 0;
};

/// Merges such channels.
class TrackReader : public Reader {
 public:
  static constexpr std::size_t max_tracks = 64;

  void read(const std::vector<PinSet>& routes, EdgeSink& sink) final;

 protected:
  virtual std::unique_ptr<Track> open_track(const Channel& channel) const = 0;
  void set_clock(SampleClock clock);

 private:
  SampleClock clock_;
};

}  // namespace lcdsim::capture
