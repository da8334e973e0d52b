#pragma once

#include <lcdsim/frontends/outputs/render/renderer.hpp>
#include <lcdsim/frontends/outputs/viewer/state.hpp>

#include "widgets.hpp"
#include "window.hpp"

/// The parts of the window. Each fills the ImGui child window that it is called in.
namespace lcdsim::viewer {

class GlassPanel {
 public:
  void draw(State& state, SDL_Renderer* renderer);
  void zoom_by(float steps);

 private:
  void follow_mouse(State& state, float density);

  std::optional<render::Renderer> glass_;
  Texture texture_;
  std::uint64_t revision_ = 0;
  float dot_pixels_ = 0, zoom_ = 1;
};

class MemoryPanel {
 public:
  void draw(const State& state, SDL_Renderer* renderer);

 private:
  void draw_as_image(const State& state, std::size_t index, const Texture& texture) const;
  void draw_as_numbers(const State& state, std::size_t index) const;
  void mark(const State& state, Location location, ImVec2 from, ImVec2 to) const;

  std::map<std::size_t, Texture> textures_;
  std::optional<Location> latest_;
  std::uint64_t revision_ = 0;
};

class TrafficPanel {
 public:
  void draw(State& state);

 private:
  std::pair<Time, std::size_t> scrolled_to_;  ///< the page and the row
};

class FindingsPanel {
 public:
  void draw(State& state);

 private:
  std::optional<std::size_t> scrolled_to_;
};

/// The buttons, switches and sliders of a live run's board.
class BoardPanel {
 public:
  static bool has_contents(State& state);
  void draw(State& state);
  /// Also while the panel is hidden.
  void press_buttons(State& state, const Keyboard& keyboard);

 private:
  std::optional<std::size_t> under_mouse_;  ///< the button that the mouse holds down
};

void draw_timeline(State& state);
void draw_registers(const State& state);
void draw_console(State& state, Prompt& prompt);
void draw_serial(State& state, Prompt& prompt);
/// The latest lines that the firmware has printed.
Names serial_lines(State& state);

}  // namespace lcdsim::viewer
