// The findings, and the waveform of the selected one.

#include <lcdsim/frontends/core/files/text.hpp>

#include "panels.hpp"

namespace lcdsim::viewer {
namespace {

void draw_trace(const history::Waveform& wave, const history::Waveform::Trace& trace, ImVec2 corner,
                ImVec2 size) {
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

void draw_waveform(const history::Waveform& wave, Time marked) {
  if (wave.traces.empty())
    return label("The history was full, and has dropped this waveform.", colours::dim);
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
              colours::faded(colours::red, 110));
}

void draw_details(const State::Selection& selection) {
  const Finding& finding = selection.finding;
  ImGui::Indent();
  ImGui::PushTextWrapPos();
  label(printable(finding.message));
  if (!selection.source_text.empty()) label(selection.source_text, colours::amber);
  Names places;
  for (SourceLine place : finding.origin) {
    place.file.erase(0, place.file.rfind('/') + 1);
    places.push_back(printable(to_string(place)));
  }
  if (!places.empty()) label("at " + joined(places, ", from "), colours::dim);
  if (!finding.fix.empty()) label("fix: " + finding.fix, colours::green);
  ImGui::PopTextWrapPos();
  ImGui::Spacing();
  draw_waveform(selection.waveform, finding.at);
  ImGui::Unindent();
}

}  // namespace

void FindingsPanel::draw(State& state) {
  const Findings& findings = state.findings();
  if (findings.groups().empty()) {
    return label(state.is_live() ? "No findings so far." : "No findings: every limit was kept.",
                 colours::green);
  }
  const auto selected =
      state.selection() ? findings.index_of(state.selection()->finding) : std::nullopt;
  const bool has_moved = std::exchange(scrolled_to_, selected) != selected;
  int row = 0;
  for (const auto& [count, breaches, reported] : findings.groups()) {
    const auto open = std::find(breaches.begin(), breaches.end(), selected);
    const bool is_open = open != breaches.end();
    const Finding& shown = findings.breaches()[is_open ? *open : reported];
    const std::string times = count == 1 ? ""
                              : is_open && shown.count <= count
                                  ? fmt::format(", {} of {}", shown.count, count)
                                  : fmt::format(", {} times", count);
    const std::string rule = shown.rule.empty() ? "" : " [" + shown.rule + "]";
    const bool is_clicked = timed_row(
        row++, shown.at,
        printable(fmt::format("{}: {}{}{}", to_string(shown.severity), shown.title, rule, times)),
        colours::of(shown.severity), is_open);
    if (is_open && has_moved) ImGui::SetScrollHereY(0);
    if (is_open) draw_details(state.selection().value());
    if (is_clicked && is_open) state.deselect();
    if (is_clicked && !is_open) state.select_finding(reported);
  }
}

}  // namespace lcdsim::viewer
