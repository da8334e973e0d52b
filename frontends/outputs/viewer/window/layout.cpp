// The window as a whole: which panel goes where.

#include <lcdsim/frontends/core/files/output.hpp>
#include <lcdsim/frontends/core/files/png.hpp>
#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/frontends/outputs/viewer/window_module.hpp>

#include "actions.hpp"

namespace lcdsim::viewer {
namespace {

constexpr float columns_on_the_right = 55, lines_of_the_inspector = 22;
constexpr std::size_t max_lines_of_text = 5;

void apply_theme() {
  ImGuiStyle& style = ImGui::GetStyle();
  style.ChildRounding = style.FrameRounding = style.PopupRounding = 4;
  style.WindowBorderSize = 0;
  const std::pair<ImGuiCol, ImU32> palette[] = {
      {ImGuiCol_WindowBg, IM_COL32(17, 19, 24, 255)},
      {ImGuiCol_ChildBg, IM_COL32(25, 28, 35, 255)},
      {ImGuiCol_Border, IM_COL32(42, 47, 57, 255)},
      {ImGuiCol_Text, colours::text},
      {ImGuiCol_Button, colours::track},
      {ImGuiCol_FrameBg, colours::track},
      {ImGuiCol_Header, colours::selected},
      {ImGuiCol_ScrollbarBg, 0},
      {ImGuiCol_HeaderHovered, IM_COL32(40, 50, 68, 255)}};
  for (const auto& [part, colour] : palette)
    style.Colors[part] = ImGui::ColorConvertU32ToFloat4(colour);
}

/// Returns the height that its contents need. It is drawn even when it is out of view.
template <class Draw>
float panel(const char* name, ImVec2 size, Draw&& draw, ImGuiWindowFlags flags = 0) {
  ImGui::BeginChild(name, size, true, flags);
  draw();
  const ImGuiStyle& style = ImGui::GetStyle();
  const float needed = ImGui::GetCursorPosY() - style.ItemSpacing.y + style.WindowPadding.y;
  ImGui::EndChild();
  return needed;
}

class Layout final : public Screen {
 public:
  Layout() { apply_theme(); }

  Input take_input(Time patience) override {
    if (view_.is_closing) return Input::Close;
    // Keys wait while a prompt takes the focus, so that none is lost or taken for a shortcut.
    return view_.is_taking_focus() ? Input::Some : window_.take_input(patience);
  }

  void draw(State& state) override {
    if (std::exchange(is_new_, false) && !state.is_live() && state.history().activity().size() < 2)
      view_.console.focus();
    window_.begin_frame();
    take_keys(state);
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
    ImGui::Begin("lcdsim", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoScrollWithMouse);
    if (view_.shows_glass_only) {
      draw_glass(state, {0, 0});
    } else {
      draw_transport(state);
      draw_columns(state);
      draw_footer(state);
    }
    ImGui::End();
    view_.board.press_buttons(state, window_.keyboard());
    view_.console.end_frame();
    view_.serial.end_frame();

    Image screenshot;
    window_.end_frame(view_.wants_screenshot ? &screenshot : nullptr);
    if (std::exchange(view_.wants_screenshot, false))
      save_numbered(state, "png", [&](auto& path) { write_file(path, encode_png(screenshot)); });
    window_.set_title("lcdsim: " + printable(state.title()));
  }

 private:
  void take_keys(State& state) {
    if (ImGui::IsAnyItemActive() || view_.is_taking_focus()) return;
    const Keyboard& keys = window_.keyboard();
    for (const Action& action : actions()) {
      const bool repeats = action.kind == Action::Kind::Transport && keys.has_repeated(action.key);
      if ((keys.was_pressed(action.key) || repeats) &&
          (action.kind != Action::Kind::Board || state.has_board()))
        action.perform(state, view_);
    }
  }

  void draw_buttons(State& state, Action::Kind kind) {
    for (const Action& action : actions()) {
      if (action.kind != kind || action.meaning == nullptr) continue;
      if (ImGui::Button(action.meaning)) action.perform(state, view_);
      if (ImGui::IsItemHovered()) tooltip(fmt::format("key: {}", action.keycap));
      ImGui::SameLine();
    }
  }

  void draw_transport(State& state) {
    draw_buttons(state, Action::Kind::Transport);
    label(" " + state.status(), state.playing() ? colours::green : colours::amber);
    draw_timeline(state);
  }

  void draw_footer(State& state) {
    const float top = ImGui::GetCursorPosY();
    if (state.has_board()) draw_buttons(state, Action::Kind::Board);
    ImGui::Dummy({0, 0});
    for (const Action& action : actions()) {
      if (action.kind != Action::Kind::Key || action.meaning == nullptr) continue;
      flow(ImGui::CalcTextSize(fmt::format("{} {}  ", action.keycap, action.meaning).c_str()).x);
      label(action.keycap);
      ImGui::SameLine();
      label(action.meaning, colours::dim);
    }
    if (const auto& [text, is_error] = state.message(); !text.empty()) {
      flow(ImGui::CalcTextSize(text.c_str()).x);
      ImGui::PushTextWrapPos();
      label(text, is_error ? colours::red : colours::green);
      ImGui::PopTextWrapPos();
    }
    footer_height_ = ImGui::GetCursorPosY() - top;
  }

  void draw_glass(State& state, ImVec2 size) {
    panel(
        "glass", size, [&] { view_.glass.draw(state, window_.renderer()); },
        ImGuiWindowFlags_HorizontalScrollbar);
  }

  /// Each panel is as high as its contents were in the last frame, and the glass has the rest.
  void draw_left_column(State& state, ImVec2 room) {
    const float gap = ImGui::GetStyle().ItemSpacing.y;
    const bool has_inputs = state.has_board() && BoardPanel::has_contents(state);
    const std::size_t printed = serial_lines(state).size();
    const bool has_serial = state.has_board() || printed > 0,
               has_console = state.console().is_open();
    const std::size_t lines = std::max(printed, has_console ? state.console().lines().size() : 0);
    const float prompts =
        Prompt::height_for(std::min(lines, max_lines_of_text), has_console || state.has_board());
    const float findings = std::min(findings_height_, room.y * (state.selection() ? 0.5F : 0.25F));

    draw_glass(state, {room.x, room.y - findings - gap - (has_inputs ? board_height_ + gap : 0) -
                                   (has_serial || has_console ? prompts + gap : 0)});
    if (has_inputs)
      board_height_ = panel("board", {room.x, board_height_}, [&] { view_.board.draw(state); });
    findings_height_ = panel("findings", {room.x, findings}, [&] { view_.findings.draw(state); });
    const ImVec2 prompt(
        has_serial && has_console ? (room.x - ImGui::GetStyle().ItemSpacing.x) / 2 : room.x,
        prompts);
    if (has_serial) panel("serial", prompt, [&] { draw_serial(state, view_.serial); });
    if (has_serial && has_console) ImGui::SameLine();
    if (has_console) panel("console", prompt, [&] { draw_console(state, view_.console); });
  }

  void draw_right_column(State& state, float height) {
    const float inspector =
        std::min(lines_of_the_inspector * ImGui::GetTextLineHeightWithSpacing(), height * 0.7F);
    panel("inspector", {0, inspector}, [&] {
      draw_registers(state);
      ImGui::Separator();
      view_.memory.draw(state, window_.renderer());
    });
    panel(
        "traffic", {0, height - inspector - ImGui::GetStyle().ItemSpacing.y},
        [&] { view_.traffic.draw(state); }, ImGuiWindowFlags_HorizontalScrollbar);
  }

  void draw_columns(State& state) {
    const ImVec2 room = ImGui::GetContentRegionAvail();
    const float right = std::min(ImGui::CalcTextSize("0").x * columns_on_the_right, room.x / 2);
    ImGui::BeginGroup();
    draw_left_column(state, {room.x - right, room.y - footer_height_});
    ImGui::EndGroup();
    ImGui::SameLine();
    ImGui::BeginGroup();
    draw_right_column(state, room.y - footer_height_);
    ImGui::EndGroup();
  }

  Window window_;  // first, so that it outlives the panels' textures
  View view_;
  float board_height_ = 1, findings_height_ = 1, footer_height_ = 0;
  bool is_new_ = true;
};

}  // namespace
}  // namespace lcdsim::viewer

const lcdsim::viewer::WindowModule lcdsim_window_module = {
    [] { const lcdsim::viewer::Video video; },
    []() -> std::unique_ptr<lcdsim::viewer::Screen> {
      return std::make_unique<lcdsim::viewer::Layout>();
    }};
