#pragma once

#include <bitset>

#include <SDL.h>

namespace lcdsim::viewer {

/// The keys in one frame, by their places, so that shortcuts work with any layout.
class Keyboard {
 public:
  void take(const SDL_KeyboardEvent& event) {
    const SDL_Scancode key = event.keysym.scancode;
    held_[key] = event.state == SDL_PRESSED;
    if (held_[key]) (event.repeat != 0 ? repeated_ : pressed_).set(key);
  }
  void end_frame() { pressed_ = repeated_ = {}; }

  bool is_held(SDL_Scancode key) const { return held_[key]; }
  bool was_pressed(SDL_Scancode key) const { return pressed_[key]; }
  bool has_repeated(SDL_Scancode key) const { return repeated_[key]; }

 private:
  std::bitset<SDL_NUM_SCANCODES> held_, pressed_, repeated_;
};

}  // namespace lcdsim::viewer
