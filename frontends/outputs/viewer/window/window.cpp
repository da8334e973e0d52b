#include "window.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include <lcdsim/buses/core/names.hpp>

#include "imgui_versions.hpp"

namespace lcdsim::viewer {
namespace {

constexpr int default_width = 1280, default_height = 800;
constexpr float font_size = 15;
constexpr const char* font_paths[] = {"/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf",
                                      "/usr/share/fonts/dejavu-sans-mono-fonts/DejaVuSansMono.ttf",
                                      "/usr/share/fonts/TTF/DejaVuSansMono.ttf"};

InputError no_screen(std::string_view reason) {
  return InputError("there is no screen for the viewer ({}); --png FILE saves the picture instead",
                    reason);
}

/// X11 has no scale of its own, so desktops announce theirs in the environment.
float interface_scale() {
  for (const char* name : {"LCDSIM_SCALE", "GDK_SCALE", "QT_SCALE_FACTOR"}) {
    const char* const text = std::getenv(name);
    const float scale = text != nullptr ? std::strtof(text, nullptr) : 0;
    if (scale >= 0.5F && scale <= 4) return scale;
  }
  return 1;
}

SDL_Window* open_window() {
  if (ImGui::GetCurrentContext() != nullptr)
    throw InputError("only one viewer can be open at a time");
  SDL_Rect screen{0, 0, default_width, default_height};
  SDL_GetDisplayUsableBounds(0, &screen);
  const auto fit = [](int size, int room) {
    return std::min(static_cast<int>(static_cast<float>(size) * interface_scale()), room);
  };
  return SDL_CreateWindow("lcdsim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                          fit(default_width, screen.w), fit(default_height, screen.h),
                          SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
}

/// A key's character belongs to the same frame, and not to a prompt that the key opens.
void take_character() {
  SDL_Event next;
  const auto look = [&](SDL_eventaction action) {
    return SDL_PeepEvents(&next, 1, action, SDL_KEYDOWN, SDL_TEXTINPUT) == 1;
  };
  if (look(SDL_PEEKEVENT) && next.type == SDL_TEXTINPUT && look(SDL_GETEVENT))
    ImGui_ImplSDL2_ProcessEvent(&next);
}

}  // namespace

void Texture::load(SDL_Renderer* renderer, const Image& image) {
  if (!texture_ || width_ != image.width || height_ != image.height) {
    width_ = image.width;
    height_ = image.height;
    texture_.reset(SDL_CreateTexture(renderer, SDL_PIXELFORMAT_RGB24, SDL_TEXTUREACCESS_STATIC,
                                     width_, height_));
  }
  SDL_UpdateTexture(texture_.get(), nullptr, image.pixels.data(), 3 * width_);
}

Video::Video() {
  SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
  const bool driver_chosen = std::getenv("SDL_VIDEODRIVER") != nullptr;
  const auto is_set = [](const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr && *value != '\0';
  };
#ifdef __linux__
  if (!driver_chosen && !is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY"))
    throw no_screen("DISPLAY is not set");
#endif
  if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0) throw no_screen(SDL_GetError());
  const std::string_view driver = SDL_GetCurrentVideoDriver();
  if (driver_chosen || (driver != "offscreen" && driver != "dummy")) return;
  SDL_QuitSubSystem(SDL_INIT_VIDEO);
  throw no_screen("the display server does not answer");
}

Video::~Video() { SDL_QuitSubSystem(SDL_INIT_VIDEO); }

Window::Window()
    : window_(open_window(), SDL_DestroyWindow),
      renderer_(
          window_ ? SDL_CreateRenderer(window_.get(), -1, SDL_RENDERER_PRESENTVSYNC) : nullptr,
          SDL_DestroyRenderer) {
  if (!renderer_) throw no_screen(SDL_GetError());
  SDL_SetWindowMinimumSize(window_.get(), 640, 480);
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui::GetStyle().ScaleAllSizes(interface_scale());
  start_sdl_backend(window_.get(), renderer());
  load_font();
}

Window::~Window() {
  ImGui_ImplSDL2_Shutdown();
  ImGui::DestroyContext();
}

void Window::load_font() {
  int points = 1, pixels = 1;
  SDL_GetWindowSize(window_.get(), &points, nullptr);
  SDL_GetRendererOutputSize(renderer(), &pixels, nullptr);
  const float density = static_cast<float>(pixels) / static_cast<float>(points);
  ImGuiIO& io = ImGui::GetIO();
  io.FontGlobalScale = 1 / density;
  ImFontConfig config;
  config.SizePixels = font_size * interface_scale() * density;
  static constexpr ImWchar characters[] = {0x20, 0x4FF, 0x2000, 0x22FF, 0x2580, 0x25FF, 0};
  const auto* found = std::find_if(std::begin(font_paths), std::end(font_paths),
                                   [](auto path) { return std::filesystem::exists(path); });
  if (found != std::end(font_paths))
    io.Fonts->AddFontFromFileTTF(*found, config.SizePixels, &config, characters);
  if (found == std::end(font_paths)) io.Fonts->AddFontDefault(&config);

  unsigned char* texels = nullptr;
  int width = 0, height = 0;
  io.Fonts->GetTexDataAsRGBA32(&texels, &width, &height);
  // The renderer owns the texture, and frees it with itself.
  SDL_Texture* const atlas = SDL_CreateTexture(renderer(), SDL_PIXELFORMAT_RGBA32,
                                               SDL_TEXTUREACCESS_STATIC, width, height);
  SDL_UpdateTexture(atlas, nullptr, texels, 4 * width);
  SDL_SetTextureBlendMode(atlas, SDL_BLENDMODE_BLEND);
  SDL_SetTextureScaleMode(atlas, SDL_ScaleModeLinear);
  io.Fonts->SetTexID(atlas);
}

void Window::set_title(const std::string& title) {
  if (title != title_) SDL_SetWindowTitle(window_.get(), (title_ = title).c_str());
}

Screen::Input Window::take_input(Time patience) {
  using Input = Screen::Input;
  const auto milliseconds = static_cast<int>(
      std::chrono::ceil<std::chrono::milliseconds>(std::max(patience, 0_ps)).count());
  Input input = Input::None;
  SDL_Event event;
  for (bool more = SDL_WaitEventTimeout(&event, milliseconds) != 0; more;
       more = SDL_PollEvent(&event) != 0) {
    if (event.type == SDL_QUIT) return Input::Close;
    ImGui_ImplSDL2_ProcessEvent(&event);
    input = Input::Some;
    if (event.type == SDL_KEYDOWN) take_character();
    if (event.type == SDL_MOUSEBUTTONDOWN) pressed_at_ = {event.button.x, event.button.y};
    const bool is_key = event.type == SDL_KEYDOWN || event.type == SDL_KEYUP;
    if (is_key) keyboard_.take(event.key);
    // Widgets read states, not events, so they need a frame for each press and release.
    if (is_key || event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP) break;
  }
  return input;
}

void Window::begin_frame() {
  ImGui_ImplSDL2_NewFrame();
  // That has asked where the mouse is now, which in a fast drag is off what it has pressed.
  if (const auto at = std::exchange(pressed_at_, std::nullopt))
    ImGui::GetIO().MousePos = {static_cast<float>(at->x), static_cast<float>(at->y)};
  ImGui::NewFrame();
}

void Window::draw(const ImDrawData& data) {
  SDL_RenderSetScale(renderer(), data.FramebufferScale.x, data.FramebufferScale.y);
  for (int index = 0; index < data.CmdListsCount; ++index) {
    const ImDrawList& list = *data.CmdLists[index];
    for (const ImDrawCmd& command : list.CmdBuffer) {
      const ImVec4 clip = command.ClipRect;
      const SDL_Rect area{static_cast<int>(clip.x), static_cast<int>(clip.y),
                          static_cast<int>(clip.z - clip.x), static_cast<int>(clip.w - clip.y)};
      if (area.w <= 0 || area.h <= 0) continue;
      SDL_RenderSetClipRect(renderer(), &area);
      const ImDrawVert* const vertices = list.VtxBuffer.Data + command.VtxOffset;
      constexpr int stride = sizeof(ImDrawVert);
      SDL_RenderGeometryRaw(
          renderer(), static_cast<SDL_Texture*>(command.GetTexID()), &vertices->pos.x, stride,
          reinterpret_cast<const SDL_Color*>(&vertices->col), stride, &vertices->uv.x, stride,
          list.VtxBuffer.Size - static_cast<int>(command.VtxOffset),
          list.IdxBuffer.Data + command.IdxOffset, static_cast<int>(command.ElemCount),
          sizeof(ImDrawIdx));
    }
  }
  SDL_RenderSetClipRect(renderer(), nullptr);
}

void Window::end_frame(Image* screenshot) {
  ImGui::GetIO().BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
  ImGui::Render();
  SDL_RenderClear(renderer());
  draw(*ImGui::GetDrawData());
  if (screenshot != nullptr) {
    int width = 0, height = 0;
    SDL_GetRendererOutputSize(renderer(), &width, &height);
    *screenshot = Image(width, height);
    SDL_RenderReadPixels(renderer(), nullptr, SDL_PIXELFORMAT_RGB24, screenshot->pixels.data(),
                         3 * width);
  }
  SDL_RenderPresent(renderer());
  keyboard_.end_frame();
}

}  // namespace lcdsim::viewer
