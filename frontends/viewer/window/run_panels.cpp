// The timeline, the findings, the traffic and the console.

#include <lcdsim/frontends/files/text.hpp>

#include "panels.hpp"

namespace lcdsim::viewer {
namespace {

void draw_trace(const Waveform& wave, const Waveform::Trace& trace, ImVec2 corner, ImVec2 size) {
  ImDrawList& pen = *ImGui::GetWindowDrawList();
  const auto x = [&](Time at) { return corner.x + size.x * static_cast<float>(wave.position(at)); };
  std::optional<float> last_y;
  for (const auto& [from, to, level, text] : trace.segments) {
    if (!text.empty() || level == Level::Unknown) {
      const ImU32 colour = text.empty() ? colours::red : colours::green;
      pen.AddRect({x(from), corner.y}, {x(to) + 1, corner.y + size.y}, colour, 3);
      const char* const value = text.empty() ? "X" : text.c_str();
      if (x(to) - x(from) > ImGui::CalcTextSize(value).x + 8)
        pen.AddText({x(from) + 4, corner.y}, colours::text, value);
      last_y.reset();
      continue;
    }
    const float y = corner.y + size.y * (level == Level::High ? 0 : level == Level::Low ? 1 : 0.5F);
    if (last_y) pen.AddLine({x(from), *last_y}, {x(from), y}, colours::green);
    pen.AddLine({x(from), y}, {x(to), y}, level == Level::Floating ? colours::dim : colours::green,
                1.5F);
    last_y = y;
  }
}

void draw_waveform(const Waveform& wave, Time marked) {
  if (wave.traces.empty()) return label("The waveform is no longer in the history.", colours::dim);
  ImDrawList& pen = *ImGui::GetWindowDrawList();
  const float indent = ImGui::CalcTextSize("DOTCLK ").x, line = ImGui::GetTextLineHeight();
  const ImVec2 top = ImGui::GetCursorScreenPos();
  const float width = ImGui::GetContentRegionAvail().x - indent;
  const auto x = [&](Time at) {
    return top.x + indent + width * static_cast<float>(wave.position(at));
  };
  for (const auto& trace : wave.traces) {
    draw_trace(wave, trace, {top.x + indent, ImGui::GetCursorScreenPos().y}, {width, line});
    label(trace.name, colours::dim);
    ImGui::Spacing();
  }
  for (const auto& [bar, colour] :
       {std::pair{&wave.measured, colours::red}, {&wave.required, colours::blue}}) {
    if (!*bar) continue;
    const float y = ImGui::GetCursorScreenPos().y;
    pen.AddText({x((*bar)->from) + 3, y}, colour, (*bar)->label.c_str());
    pen.AddRectFilled({x((*bar)->from), y + line + 1},
                      {std::max(x((*bar)->to), x((*bar)->from) + 2), y + line + 5}, colour);
    ImGui::Dummy({width, line + 4});
  }
  pen.AddLine({x(marked), top.y}, {x(marked), ImGui::GetCursorScreenPos().y},
              (colours::red & ~IM_COL32_A_MASK) | IM_COL32(0, 0, 0, 110));
}

/// A row of a list that jumps to its time. True when it is clicked.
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

/// Calls `draw_row` for the rows of a long list that are in view.
template <class DrawRow>
void for_visible_rows(std::size_t count, DrawRow&& draw_row) {
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(count), ImGui::GetTextLineHeightWithSpacing());
  while (clipper.Step()) {
    for (int index = clipper.DisplayStart; index < clipper.DisplayEnd; ++index) draw_row(index);
  }
}

void scroll_to_row(std::size_t row) {
  ImGui::SetScrollY(static_cast<float>(row) * ImGui::GetTextLineHeightWithSpacing() -
                    ImGui::GetWindowHeight() / 2);
}

}  // namespace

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
  if (ImGui::IsItemHovered()) tooltip(timestamp(pointed));

  ImDrawList& pen = *ImGui::GetWindowDrawList();
  const auto x = [&](Time at) {
    return corner.x +
           (size.x - 3) * static_cast<float>(std::clamp(
                              in_seconds(at - state.begin()) / in_seconds(length), 0.0, 1.0));
  };
  const auto tick = [&](Time at, float inset, float width, ImU32 colour) {
    pen.AddRectFilled({x(at), corner.y + inset * size.y},
                      {x(at) + width, corner.y + (1 - inset) * size.y}, colour);
  };
  pen.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y}, colours::track, 3);
  float drawn_to = 0;
  for (const auto& line : state.history().traffic()) {
    if (x(line.at) < drawn_to) continue;
    tick(line.at, 0.35F, 1, colours::dim);
    drawn_to = x(line.at) + 1;
  }
  for (const Finding& finding : state.findings())
    tick(finding.at, 0.15F, 3, colours::of(finding.severity));
  tick(state.position(), -0.1F, 3, colours::text);
}

void draw_findings(State& state) {
  const auto& findings = state.findings();
  if (findings.empty()) return label("No findings: every limit was kept.", colours::green);
  const auto selected = state.selected();
  const float rows = std::min(static_cast<float>(findings.size()), 3.0F);
  ImGui::BeginChild("list", {0, selected ? rows * ImGui::GetTextLineHeightWithSpacing() : 0});
  if (selected && !ImGui::IsWindowHovered()) scroll_to_row(*selected);
  for_visible_rows(findings.size(), [&](int index) {
    const Finding& finding = findings[index];
    const auto text =
        fmt::format("{}: {} [{}]", to_string(finding.severity), finding.title, finding.rule);
    if (timed_row(index, finding.at, text, colours::of(finding.severity),
                  selected == static_cast<std::size_t>(index)))
      state.select_finding(index);
  });
  ImGui::EndChild();
  if (!selected) return;

  const Finding& finding = findings[*selected];
  ImGui::Separator();
  ImGui::PushTextWrapPos();
  label(printable(finding.message));
  Names places;
  for (SourceLine place : finding.origin) {
    place.file.erase(0, place.file.rfind('/') + 1);
    places.push_back(printable(to_string(place)));
  }
  if (!places.empty()) label("at " + joined(places, ", from "), colours::dim);
  label("fix: " + finding.fix, colours::green);
  ImGui::PopTextWrapPos();
  ImGui::Spacing();
  draw_waveform(state.waveform(), finding.at);
}

void TrafficPanel::draw(State& state) {
  const auto& traffic = state.history().traffic();
  const std::size_t done = state.transfers_done();
  if (traffic.empty()) label("No traffic yet.", colours::dim);
  if (std::exchange(scrolled_to_, done) != done) scroll_to_row(done);
  for_visible_rows(traffic.size(), [&](std::size_t index) {
    const auto& [at, text] = traffic[index];
    const bool lost = text.size() > 5 && text.substr(text.size() - 5) == " lost";
    const ImU32 colour = index >= done ? colours::dim : lost ? colours::red : colours::text;
    if (timed_row(static_cast<int>(index), at, text, colour, index + 1 == done)) state.seek(at);
  });
}

void ConsolePanel::draw(State& state) {
  ImGui::BeginChild("lines", {0, -ImGui::GetFrameHeightWithSpacing()});
  ImGui::PushTextWrapPos();
  if (state.console_lines().empty())
    label("Type scenario steps: init, command 0x0f, text Hello", colours::dim);
  for (const auto& [text, is_error] : state.console_lines())
    label(text, is_error ? colours::red : text[0] == '>' ? colours::text : colours::dim);
  ImGui::PopTextWrapPos();
  if (std::exchange(wants_scroll_, false)) ImGui::SetScrollHereY(1);
  ImGui::EndChild();
  ImGui::SetNextItemWidth(-1);
  if (focus_frames_ > 0 && --focus_frames_ == frames_to_take_focus - 2)
    ImGui::SetKeyboardFocusHere();
  if (!ImGui::InputTextWithHint("##step", "Enter to type, Esc to leave", typed_.data(),
                                typed_.size(), ImGuiInputTextFlags_EnterReturnsTrue))
    return;
  state.run_console_line(typed_.data());
  typed_ = {};
  wants_scroll_ = true;
  focus();
}

}  // namespace lcdsim::viewer
