#pragma once

#include <optional>

#include "link.hpp"

namespace lcdsim {

/// The host's pins and clock. Gathers changes into edges, one for each instant, and sends them
/// in batches.
class Driver {
 public:
  /// `idle` are the first levels, which the host may still change at time zero.
  Driver(Link& link, const Levels& idle) : link_(link), levels_(idle) {}

  Time now() const { return now_; }
  const Levels& levels() const { return levels_; }

  void set(PinSet pins, const Levels& levels) { levels_ = levels_.with(pins, levels); }
  void set(PinSet pins, Level level) { set(pins, Levels::all(pins, level)); }
  /// Makes a change when time reaches `at`, or now if that has passed.
  void plan(Time at, PinSet pins, const Levels& levels);
  void plan(Time at, PinSet pins, Level level) { plan(at, pins, Levels::all(pins, level)); }

  /// Throws InputError past the longest run.
  void wait_until(Time at);
  void wait(Time interval) { wait_until(now_ + interval); }
  /// Takes these edges as they are. All but the first have to change something.
  void play(Span<Edge> edges);
  /// Moves on to the end of the burst.
  void send(const Burst& burst);

  /// The pins that read as 1 now, before any change that the host makes at this instant.
  /// `lines` are those that the host uses, and so is held to the access time on.
  PinSet sample(PinSet lines = {});
  /// Sends the edges before this instant, so that later changes can still join this one.
  void flush_past();
  /// Carries on after others have used the link, from their last time and levels.
  void resume(Time at, const Levels& levels);
  /// Drops all that is planned or unsent, and starts again from `at`, which may be in its past.
  void restart(Time at, const Levels& levels);
  /// Sends everything.
  void flush();

 private:
  struct Change {
    Time at;
    PinSet pins;
    Levels levels;
  };

  void close_instant();

  Link& link_;
  Time now_{};
  Levels levels_;
  std::optional<Levels> last_edge_;
  std::vector<Change> planned_;
  std::vector<Edge> unsent_;
};

}  // namespace lcdsim
