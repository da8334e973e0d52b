#pragma once

#include "panels.hpp"

namespace lcdsim::viewer {

/// What the window remembers from frame to frame, and from run to run.
struct View {
  GlassPanel glass;
  MemoryPanel memory;
  TrafficPanel traffic;
  FindingsPanel findings;
  BoardPanel board;
  Prompt console, serial;
  bool shows_glass_only = false, wants_screenshot = false, is_closing = false;

  bool is_taking_focus() const { return console.taking_focus() || serial.taking_focus(); }
};

/// Something that a key does.
struct Action {
  enum class Kind : std::uint8_t {
    Transport,  ///< it has a button, and repeats while its key is held
    Board,      ///< it has a button while there is a board
    Key,
  };

  SDL_Scancode key;
  const char* keycap;
  const char* meaning;  ///< null if the window tells of it elsewhere
  void (*perform)(State&, View&);
  Kind kind = Kind::Key;
};

Span<Action> actions();

/// Calls `write` with the first free name such as lcdsim-1.png, and tells the user.
void save_numbered(State& state, std::string_view extension,
                   const std::function<void(const std::string&)>& write);

}  // namespace lcdsim::viewer
