#pragma once

#include "state.hpp"

namespace lcdsim::viewer {

/// A window that shows a State, and works it.
class Screen {
 public:
  enum class Input : std::uint8_t { None, Some, Close };

  virtual ~Screen() = default;
  /// Takes the events, and waits up to `patience` for the first.
  virtual Input take_input(Time patience) = 0;
  /// Acts on the input, and draws.
  virtual void draw(State& state) = 0;
};

/// The window is a module that is loaded when it is wanted. SDL brings in some fifty libraries, and
/// loading them would take longer than most runs do.
struct WindowModule {
  void (*check_screen)();
  std::unique_ptr<Screen> (*open)();
};

}  // namespace lcdsim::viewer

extern "C" const lcdsim::viewer::WindowModule lcdsim_window_module;
