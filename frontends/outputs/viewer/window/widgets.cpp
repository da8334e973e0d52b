#include "widgets.hpp"

#include <fmt/core.h>

#include "imgui_versions.hpp"

namespace lcdsim::viewer {

void label(const std::string& text, ImU32 colour) {
  ImGui::PushStyleColor(ImGuiCol_Text, colour);
  ImGui::TextUnformatted(text.c_str());
  ImGui::PopStyleColor();
}

void tooltip(const std::string& text) { ImGui::SetTooltip("%s", text.c_str()); }

bool timed_row(int index, Time at, const std::string& text, ImU32 colour, bool selected) {
  ImGui::PushID(index);
  const bool clicked = ImGui::Selectable("", selected);
  ImGui::PopID();
  ImGui::SameLine(ImGui::GetStyle().WindowPadding.x);
  label(fmt::format("{:>12}", timestamp(at)), colours::dim);
  ImGui::SameLine();
  label(text, colour);
  return clicked;
}

void flow(float width) {
  ImGui::SameLine();
  if (ImGui::GetContentRegionAvail().x < width) ImGui::NewLine();
}

float Prompt::height_for(std::size_t lines, bool is_open) {
  return static_cast<float>(lines) * ImGui::GetTextLineHeightWithSpacing() +
         (is_open ? ImGui::GetFrameHeight() : 0) + 2 * ImGui::GetStyle().WindowPadding.y;
}

std::optional<std::string> Prompt::draw_input(const char* hint) {
  ImGui::SetNextItemWidth(-1);
  if (focus_frames_ == frames_to_take_focus - 2) {
    ImGui::SetWindowFocus();
    ImGui::SetKeyboardFocusHere();
  }
  if (!ImGui::InputTextWithHint("##line", hint, typed_.data(), typed_.size(),
                                ImGuiInputTextFlags_EnterReturnsTrue))
    return std::nullopt;
  focus();
  // Its release waits until the focus is back, and on a slow screen it would repeat meanwhile.
  release_enter_key();
  return std::exchange(typed_, {}).data();
}

}  // namespace lcdsim::viewer
