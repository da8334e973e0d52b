#pragma once

#include <lcdsim/frontends/render/renderer.hpp>
#include <lcdsim/frontends/viewer/state.hpp>

#include "window.hpp"

/// The parts of the window. Each fills the ImGui child window that it is called in.
namespace lcdsim::viewer {

namespace colours {
constexpr ImU32 text = IM_COL32(222, 226, 233, 255), dim = IM_COL32(128, 136, 150, 255);
constexpr ImU32 red = IM_COL32(245, 101, 101, 255), amber = IM_COL32(236, 179, 75, 255);
constexpr ImU32 blue = IM_COL32(99, 163, 240, 255), green = IM_COL32(94, 205, 140, 255);
constexpr ImU32 track = IM_COL32(48, 53, 64, 255);
constexpr ImU32 of(Severity severity) {
  return severity == Severity::Error ? red : severity == Severity::Warning ? amber : blue;
}
}  // namespace colours

/// Shows text as it is; a user's may have % in it.
void label(const std::string& text, ImU32 colour = colours::text);
void tooltip(const std::string& text);

class GlassPanel {
 public:
  void draw(const State& state, SDL_Renderer* renderer);
  void zoom_by(int steps);

 private:
  std::optional<Renderer> glass_;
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
  std::size_t scrolled_to_ = 0;
};

class ConsolePanel {
 public:
  void draw(State& state);
  void focus() { focus_frames_ = frames_to_take_focus; }
  bool taking_focus() const { return focus_frames_ > 0; }

 private:
  static constexpr int frames_to_take_focus = 4;

  std::array<char, 512> typed_{};
  int focus_frames_ = 0;
  bool wants_scroll_ = false;
};

void draw_timeline(State& state);
void draw_registers(const State& state);
void draw_findings(State& state);

}  // namespace lcdsim::viewer
