#pragma once

#include <memory>
#include <string>

#include <SDL.h>
#include <imgui.h>
#include <lcdsim/models/core/picture.hpp>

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
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  SDL_Renderer* renderer() const { return renderer_.get(); }
  void set_title(const std::string& title);

  enum class Input : std::uint8_t { None, Some, Close };
  /// Takes the events, and waits up to `milliseconds` for the first.
  Input take_input(int milliseconds);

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
};

}  // namespace lcdsim::viewer
