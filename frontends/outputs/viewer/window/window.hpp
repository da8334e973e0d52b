#pragma once

#include <memory>
#include <string>

#include <SDL.h>
#include <imgui.h>
#include <lcdsim/frontends/outputs/viewer/window_module.hpp>

#include "keyboard.hpp"

namespace lcdsim::viewer {

class Texture {
 public:
  void load(SDL_Renderer* renderer, const Image& image);
  ImTextureID id() const { return texture_.get(); }

 private:
  std::unique_ptr<SDL_Texture, void (*)(SDL_Texture*)> texture_{nullptr, SDL_DestroyTexture};
  int width_ = 0, height_ = 0;
};

/// Keeps SDL's video running. Throws InputError if there is no screen.
struct Video {
  Video();
  ~Video();
  Video(const Video&) = delete;
  Video& operator=(const Video&) = delete;
};

/// An SDL window with Dear ImGui in it, drawn through SDL_Renderer.
class Window {
 public:
  Window();
  ~Window();

  SDL_Renderer* renderer() const { return renderer_.get(); }
  void set_title(const std::string& title);

  Screen::Input take_input(Time patience);
  const Keyboard& keyboard() const { return keyboard_; }

  void begin_frame();
  /// Draws the frame. If `screenshot` is not null, it gets a copy.
  void end_frame(Image* screenshot);

 private:
  void load_font();
  void draw(const ImDrawData& data);

  Video video_;
  std::unique_ptr<SDL_Window, void (*)(SDL_Window*)> window_;
  std::unique_ptr<SDL_Renderer, void (*)(SDL_Renderer*)> renderer_;
  std::string title_;
  Keyboard keyboard_;
  std::optional<SDL_Point> pressed_at_;  ///< since the last frame
};

}  // namespace lcdsim::viewer
