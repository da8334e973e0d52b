#pragma once

#include <array>
#include <optional>
#include <string>

#include <imgui.h>
#include <lcdsim/buses/checks/rule.hpp>
#include <lcdsim/buses/core/units.hpp>

namespace lcdsim::viewer {

namespace colours {
constexpr ImU32 text = IM_COL32(222, 226, 233, 255), dim = IM_COL32(128, 136, 150, 255);
constexpr ImU32 red = IM_COL32(245, 101, 101, 255), amber = IM_COL32(236, 179, 75, 255);
constexpr ImU32 blue = IM_COL32(99, 163, 240, 255), green = IM_COL32(94, 205, 140, 255);
constexpr ImU32 track = IM_COL32(48, 53, 64, 255), selected = IM_COL32(47, 66, 98, 255);
constexpr ImU32 of(Severity severity) {
  return severity == Severity::Error ? red : severity == Severity::Warning ? amber : blue;
}
constexpr ImU32 faded(ImU32 colour, int alpha) {
  return (colour & ~IM_COL32_A_MASK) | IM_COL32(0, 0, 0, alpha);
}
}  // namespace colours

/// Shows text as it is; a user's may have % in it.
void label(const std::string& text, ImU32 colour = colours::text);
void tooltip(const std::string& text);
/// A row of a list that jumps to its time. True when it is clicked.
bool timed_row(int index, Time at, const std::string& text, ImU32 colour, bool selected);
/// Puts the next item, of this width, beside the last if there is room.
void flow(float width);

/// A line to type in, below text that scrolls.
class Prompt {
 public:
  /// Calls `draw_lines` for the text, and follows its end. Returns a line once it is entered.
  template <class Draw>
  std::optional<std::string> draw(const char* hint, bool is_open, Draw&& draw_lines) {
    const float room =
        ImGui::GetContentRegionAvail().y - (is_open ? ImGui::GetFrameHeightWithSpacing() : 0);
    if (room >= ImGui::GetTextLineHeight()) {
      ImGui::BeginChild("lines", {0, room});
      ImGui::PushTextWrapPos();
      draw_lines();
      ImGui::PopTextWrapPos();
      if (ImGui::GetScrollY() >= ImGui::GetScrollMaxY()) ImGui::SetScrollHereY(1);
      ImGui::EndChild();
    }
    return is_open ? draw_input(hint) : std::nullopt;
  }
  /// The height that it needs, with its panel, for a number of lines.
  static float height_for(std::size_t lines, bool is_open);

  void focus() { focus_frames_ = frames_to_take_focus; }
  bool taking_focus() const { return focus_frames_ > 0; }
  /// Once in each frame, whether it was drawn or not.
  void end_frame() { focus_frames_ = std::max(focus_frames_ - 1, 0); }

 private:
  static constexpr int frames_to_take_focus = 5;

  std::optional<std::string> draw_input(const char* hint);

  std::array<char, 512> typed_{};
  int focus_frames_ = 0;
};

}  // namespace lcdsim::viewer
