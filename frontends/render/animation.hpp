#pragma once

#include <lcdsim/frontends/bench/history.hpp>

namespace lcdsim {

/// The glass through a run and a second more, as a looping GIF. It plays in real time, unless the
/// run is longer than half a minute and has to be sped up.
std::string encode_animation(const History& history);

}  // namespace lcdsim
