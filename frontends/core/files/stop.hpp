#pragma once

#include <cstdint>

namespace lcdsim {

enum class Stop : std::uint8_t { None, Interrupt, Timeout };

/// Asks every run to end early, and still report. Safe in a signal handler.
void request_stop(Stop reason = Stop::Interrupt);
/// The first reason that was given.
Stop stop_reason();
inline bool stop_requested() { return stop_reason() != Stop::None; }

}  // namespace lcdsim
