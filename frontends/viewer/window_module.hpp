#pragma once

#include "state.hpp"

namespace lcdsim::viewer {

/// The window is a module that is loaded when it is wanted. SDL brings in some fifty libraries, and
/// loading them would take longer than most runs do.
struct WindowModule {
  void (*check_screen)();
  void (*show)(State& state, bool (*should_close)());
};

}  // namespace lcdsim::viewer

extern "C" const lcdsim::viewer::WindowModule lcdsim_window_module;
