#include "spike_filter.hpp"

namespace lcdsim {

void SpikeFilter::hold(const Edge& edge) {
  const Levels before = latest();
  // The first levels of a run are no edge, so nothing can be a spike on them.
  const bool has_past = oldest() > 0_ps;
  const PinSet spikes = (before.low ^ passed_.low) & (before.low ^ edge.levels.low) & pins_;
  if (has_past) {
    for (Edge& held : held_) held.levels = held.levels.with(spikes, passed_);
  }
  held_.push_back(edge);
}

}  // namespace lcdsim
