#include "tracks.hpp"

#include <algorithm>

#include <lcdsim/frontends/core/files/stop.hpp>

namespace lcdsim::capture {
namespace {

bool toggles(Track& track) {
  const auto first = track.next();
  for (auto run = first; run && first && !stop_requested(); run = track.next()) {
    if (run->is_high != first->is_high) return true;
  }
  return false;
}

}  // namespace

void TrackReader::set_clock(SampleClock clock) {
  clock_ = std::move(clock);
  resolution = resolution_of(clock_.rate);
}

void TrackReader::read(const std::vector<PinSet>& routes, EdgeSink& sink) {
  struct Wire {
    std::unique_ptr<Track> track;
    PinSet pins;
    std::uint64_t end = 0;  ///< of its present run
  };
  std::vector<Wire> wires;
  for (std::size_t index = 0; index < channels.size(); ++index) {
    std::unique_ptr<Track> track = open_track(channels[index]);
    if (routes[index].empty()) {
      channels[index].toggles = toggles(*track);
    } else {
      wires.push_back({std::move(track), routes[index]});
    }
  }

  Levels levels;
  // A channel that ends before the others keeps its level.
  for (std::uint64_t sample = 0; !wires.empty() && !stop_requested();) {
    const Levels before = levels;
    for (Wire& wire : wires) {
      if (wire.end > sample) continue;
      const auto run = wire.track->next();
      if (!run) continue;
      wire.end = run->end;
      levels =
          levels.with(wire.pins, Levels::all(wire.pins, run->is_high ? Level::High : Level::Low));
    }
    std::uint64_t next = UINT64_MAX;
    for (const Wire& wire : wires) next = wire.end > sample ? std::min(next, wire.end) : next;
    if (next == UINT64_MAX) {
      if (sample == 0) throw InputError("{}: has no logic samples", name);
      return sink.put(clock_.time_of(sample), levels);
    }
    if (levels != before) sink.put(clock_.time_of(sample), levels);
    sample = next;
  }
}

}  // namespace lcdsim::capture
