#pragma once

#include "burst.hpp"

namespace lcdsim {

/// The host's way to a display: its socket, its pins, or a direct call. Times never go back.
class Link {
 public:
  virtual ~Link() = default;
  virtual void send(Span<Edge> edges) = 0;
  virtual void send(const Burst& burst) = 0;
  /// What the display does to the wires at `now`, its pull-ups included. A host that has
  /// no edge to show when it reads its inputs names them in `sampled`.
  virtual Levels sense(Time now, PinSet sampled) = 0;
};

}  // namespace lcdsim
