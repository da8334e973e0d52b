#pragma once

// All that differs between Dear ImGui 1.86, which reads the states of the keys, and 1.90, which
// queues their events.

#include <initializer_list>

#include <SDL.h>
#include <imgui.h>

#if IMGUI_VERSION_NUM >= 19000
#include <backends/imgui_impl_sdl2.h>
#else
#include <backends/imgui_impl_sdl.h>
#endif

namespace lcdsim::viewer {

#if IMGUI_VERSION_NUM >= 19000

inline void start_sdl_backend(SDL_Window* window, SDL_Renderer* renderer) {
  ImGui_ImplSDL2_InitForSDLRenderer(window, renderer);
  // The window gives each press its own frame, and draws none for events that ImGui holds back.
  ImGui::GetIO().ConfigInputTrickleEventQueue = false;
}

inline void release_enter_key() {
  for (const ImGuiKey key : {ImGuiKey_Enter, ImGuiKey_KeypadEnter})
    ImGui::GetIO().AddKeyEvent(key, false);
}

#else

inline void start_sdl_backend(SDL_Window* window, SDL_Renderer* /*renderer*/) {
  ImGui_ImplSDL2_InitForSDLRenderer(window);
}

inline void release_enter_key() {
  for (const ImGuiKey key : {ImGuiKey_Enter, ImGuiKey_KeyPadEnter})
    ImGui::GetIO().KeysDown[ImGui::GetKeyIndex(key)] = false;
}

#endif

}  // namespace lcdsim::viewer
