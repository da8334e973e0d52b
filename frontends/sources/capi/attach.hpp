#pragma once

// What lcdsim::Monitor needs of the library. C++ objects cross here, so it is no part of the C API.

#include <lcdsim/models/core/display_link.hpp>

#include "lcdsim.h"

namespace lcdsim {
/// Short, since RTL can take seconds to simulate a millisecond.
constexpr Time slice_of_a_module = 100_us;
}  // namespace lcdsim

extern "C" {
/// As lcdsim_open(), for a display that someone else drives. `built_with` is the caller's version.
lcdsim_display* lcdsim_attach(lcdsim::Tappable* source, const char* built_with,
                              const char* settings);
/// Lets a live window catch up. False if there is none.
bool lcdsim_keep_pace(lcdsim_display* display);
}
