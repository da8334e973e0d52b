// The timeline, the traffic and the console.

#include "panels.hpp"

namespace lcdsim::viewer {

void draw_timeline(State& state) {
  const ImVec2 corner = ImGui::GetCursorScreenPos(),
               size(std::max(ImGui::GetContentRegionAvail().x, 1.0F), ImGui::GetFrameHeight());
  const Time length = std::max(state.end() - state.begin(), 1_ns);
  ImGui::InvisibleButton("timeline", size);
  const Time pointed =
      state.begin() +
      scaled(length, std::clamp((ImGui::GetMousePos().x - corner.x) / size.x, 0.0F, 1.0F));
  if (ImGui::IsItemActive() && (pointed != state.position() || state.playing()))
    state.seek(pointed);
  if (ImGui::IsItemHovered()) {
    tooltip(timestamp(pointed) + (state.history().whole_around(pointed)
                                      ? ""
                                      : "\nThe history was full, and has only stills here."));
  }

  ImDrawList& pen = *ImGui::GetWindowDrawList();
  const auto x = [&](Time at) {
    return corner.x +
           (size.x - 3) * static_cast<float>(std::clamp(
                              in_seconds(at - state.begin()) / in_seconds(length), 0.0, 1.0));
  };
  const auto mark = [&](history::Stretch stretch, float inset, float width, ImU32 colour) {
    pen.AddRectFilled({x(stretch.from), corner.y + inset * size.y},
                      {x(stretch.to) + width, corner.y + (1 - inset) * size.y}, colour);
  };
  pen.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y}, colours::track, 3);
  for (const history::Stretch& stretch : state.history().activity())
    mark(stretch, 0.35F, 1, colours::dim);
  for (const history::Stretch& gap : state.history().gaps())
    mark(gap, 0, 0, colours::faded(colours::amber, 70));
  for (const Finding& finding : state.findings().breaches())
    mark({finding.at, finding.at}, 0.15F, 3, colours::of(finding.severity));
  mark({state.position(), state.position()}, -0.1F, 3, colours::text);
}

void TrafficPanel::draw(State& state) {
  const history::TrafficPage& page = state.traffic();
  if (page.is_dropped())
    return label("The history was full, and dropped this traffic.", colours::amber);
  const auto& rows = page.rows();
  const std::size_t begun = page.rows_by(state.position());
  const float line = ImGui::GetTextLineHeightWithSpacing();
  if (const std::pair place(page.span().from, begun); std::exchange(scrolled_to_, place) != place)
    ImGui::SetScrollY(static_cast<float>(begun) * line - ImGui::GetWindowHeight() / 2);

  // A seek turns the page, so it waits until the rows have been drawn.
  std::optional<Time> wanted;
  const auto [from, to] = page.span();
  if (from > state.begin() && timed_row(-1, from, "earlier traffic", colours::blue, false))
    wanted = from - 1_ps;
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(rows.size()), line);
  while (clipper.Step()) {
    for (int index = clipper.DisplayStart; index < clipper.DisplayEnd; ++index) {
      const auto& [began, ended, text] = rows[index];
      const bool lost = text.size() > 5 && text.substr(text.size() - 5) == " lost";
      const ImU32 colour = began > state.position() ? colours::dim
                           : lost                   ? colours::red
                                                    : colours::text;
      if (timed_row(index, began, text, colour, index + 1 == static_cast<int>(begun)))
        wanted = ended;
    }
  }
  if (to != forever && timed_row(-2, to, "later traffic", colours::blue, false)) wanted = to;
  if (rows.empty() && from == state.begin()) label("No traffic yet.", colours::dim);
  if (wanted) state.seek(*wanted);
}

void draw_console(State& state, Prompt& prompt) {
  const char* const hint = state.session().controls() != nullptr
                               ? "Enter: a step, such as press 2"
                               : "Enter: a step, such as init, command 0x0f or text Hello";
  const auto typed = prompt.draw(hint, true, [&] {
    for (const auto& [text, is_error] : state.console().lines())
      label(text, is_error ? colours::red : text[0] == '>' ? colours::text : colours::dim);
  });
  if (typed) state.run_console_line(*typed);
}

}  // namespace lcdsim::viewer
