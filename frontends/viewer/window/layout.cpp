// The window as a whole: its layout, keys and loop.

#include <chrono>
#include <filesystem>

#include <lcdsim/frontends/files/output.hpp>
#include <lcdsim/frontends/files/png.hpp>
#include <lcdsim/frontends/files/text.hpp>
#include <lcdsim/frontends/viewer/window_module.hpp>

#include "panels.hpp"

namespace lcdsim::viewer {
namespace {

constexpr int frame_milliseconds = 15, idle_milliseconds = 100;
/// ImGui needs a few frames to settle its layout after input.
constexpr int frames_after_input = 3;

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
      {ImGuiCol_Header, IM_COL32(47, 66, 98, 255)},
      {ImGuiCol_ScrollbarBg, 0},
      {ImGuiCol_HeaderHovered, IM_COL32(40, 50, 68, 255)}};
  for (const auto& [part, colour] : palette)
    style.Colors[part] = ImGui::ColorConvertU32ToFloat4(colour);
}

class Viewer {
 public:
  explicit Viewer(State& state) : state_(state) {
    apply_theme();
    if (state.history().traffic().empty()) console_.focus();
  }

  void run(bool (*should_close)()) {
    using Clock = std::chrono::steady_clock;
    auto last = Clock::now();
    for (int frames_due = frames_after_input; !closing_ && !should_close();) {
      // Keys wait while the console takes the focus, so that none is lost or taken for a shortcut.
      const auto input = console_.taking_focus()
                             ? Window::Input::Some
                             : window_.take_input(frames_due > 0    ? 1
                                                  : state_.moving() ? frame_milliseconds
                                                                    : idle_milliseconds);
      if (input == Window::Input::Close) return;
      if (input == Window::Input::Some) frames_due = frames_after_input;
      const auto now = Clock::now();
      // A slow machine plays slowly rather than in jumps.
      const bool changed = state_.tick(std::min<Time>(now - std::exchange(last, now), 200_ms));
      if (!changed && frames_due == 0) continue;
      frames_due = std::max(frames_due - 1, 0);
      draw_frame();
    }
  }

 private:
  struct Action {
    SDL_Scancode key;
    const char* keycap;
    const char* meaning;
    void (*perform)(Viewer&);
    bool has_button = true;
  };

  static Span<Action> actions() {
    static constexpr Action list[] = {
        {SDL_SCANCODE_SPACE, "Space", "play/pause", [](Viewer& v) { v.state_.toggle_play(); }},
        {SDL_SCANCODE_DOWN, "Down", "slower", [](Viewer& v) { v.state_.change_speed(-1); }},
        {SDL_SCANCODE_UP, "Up", "faster", [](Viewer& v) { v.state_.change_speed(1); }},
        {SDL_SCANCODE_LEFT, "Left", "< transfer", [](Viewer& v) { v.state_.step_transfer(-1); }},
        {SDL_SCANCODE_RIGHT, "Right", "transfer >", [](Viewer& v) { v.state_.step_transfer(1); }},
        {SDL_SCANCODE_COMMA, ",", "< frame", [](Viewer& v) { v.state_.step_frame(-1); }},
        {SDL_SCANCODE_PERIOD, ".", "frame >", [](Viewer& v) { v.state_.step_frame(1); }},
        {SDL_SCANCODE_P, "P", "< finding", [](Viewer& v) { v.state_.step_finding(-1); }},
        {SDL_SCANCODE_N, "N", "finding >", [](Viewer& v) { v.state_.step_finding(1); }},
        {SDL_SCANCODE_HOME, "Home", "start", [](Viewer& v) { v.state_.seek(v.state_.begin()); },
         false},
        {SDL_SCANCODE_END, "End", "end", [](Viewer& v) { v.state_.seek(v.state_.end()); }, false},
        {SDL_SCANCODE_EQUALS, "+", "zoom in", [](Viewer& v) { v.glass_.zoom_by(1); }, false},
        {SDL_SCANCODE_MINUS, "-", "zoom out", [](Viewer& v) { v.glass_.zoom_by(-1); }, false},
        {SDL_SCANCODE_0, "0", "fit", [](Viewer& v) { v.glass_.zoom_by(0); }, false},
        {SDL_SCANCODE_RETURN, "Enter", "console", [](Viewer& v) { v.console_.focus(); }, false},
        {SDL_SCANCODE_S, "S", "screenshot", [](Viewer& v) { v.wants_screenshot_ = true; }, false},
        {SDL_SCANCODE_Q, "Q", "quit", [](Viewer& v) { v.closing_ = true; }, false},
    };
    return list;
  }

  template <class Draw>
  static void panel(const char* name, ImVec2 size, Draw&& draw, ImGuiWindowFlags flags = 0) {
    if (ImGui::BeginChild(name, size, true, flags)) draw();
    ImGui::EndChild();
  }

  void draw_controls() {
    for (const Action& action : actions()) {
      if (!ImGui::IsAnyItemActive() && !console_.taking_focus() &&
          ImGui::IsKeyPressed(action.key, action.has_button))
        action.perform(*this);
      if (!action.has_button) continue;
      if (ImGui::Button(action.meaning)) action.perform(*this);
      ImGui::SameLine();
    }
    label(" " + state_.status(), state_.playing() ? colours::green : colours::amber);
    draw_timeline(state_);
  }

  void draw_keys() const {
    for (const Action& action : actions()) {
      const float needed =
          ImGui::CalcTextSize(fmt::format("{} {}  ", action.keycap, action.meaning).c_str()).x;
      if (ImGui::GetContentRegionAvail().x < needed) ImGui::NewLine();
      label(action.keycap);
      ImGui::SameLine();
      label(action.meaning + std::string(" "), colours::dim);
      ImGui::SameLine();
    }
    label(message_, colours::green);
  }

  void draw_panels() {
    const float line = ImGui::GetTextLineHeightWithSpacing();
    const ImVec2 room(ImGui::GetContentRegionAvail().x,
                      ImGui::GetContentRegionAvail().y - 2 * line);
    const float right = std::min(ImGui::CalcTextSize("00").x * 31, room.x / 2),
                left = room.x - right;
    const float gap = ImGui::GetStyle().ItemSpacing.y;
    const auto [across, down] = Renderer::size_in_dot_pitches(state_.response().glass());
    const bool is_tall = down > 0.6 * across;
    const float findings =
        state_.selected() ? std::min(17 * line, room.y / 2) : (is_tall ? 4 : 8) * line;
    const float console = (is_tall || state_.selected() ? 3.5F : 8) * line;

    ImGui::BeginGroup();
    panel(
        "glass", {left, room.y - findings - console - 2 * gap},
        [&] { glass_.draw(state_, window_.renderer()); }, ImGuiWindowFlags_HorizontalScrollbar);
    panel("findings", {left, findings}, [&] { draw_findings(state_); });
    // Drawn even when it is out of view, as keys wait for it to take the focus.
    ImGui::BeginChild("console", {left, console}, true);
    console_.draw(state_);
    ImGui::EndChild();
    ImGui::EndGroup();
    ImGui::SameLine();
    ImGui::BeginGroup();
    const float inspector = std::min(22 * line, room.y * 0.7F);
    panel("inspector", {0, inspector}, [&] {
      draw_registers(state_);
      ImGui::Separator();
      memory_.draw(state_, window_.renderer());
    });
    panel(
        "traffic", {0, room.y - inspector - gap}, [&] { traffic_.draw(state_); },
        ImGuiWindowFlags_HorizontalScrollbar);
    ImGui::EndGroup();
  }

  void draw_frame() {
    window_.begin_frame();
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
    ImGui::Begin("lcdsim", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoScrollWithMouse);
    draw_controls();
    draw_panels();
    draw_keys();
    ImGui::End();
    Image screenshot;
    window_.end_frame(wants_screenshot_ ? &screenshot : nullptr);
    if (std::exchange(wants_screenshot_, false)) save(screenshot);
    window_.set_title(fmt::format("lcdsim: {}{}", printable(state_.name()),
                                  state_.playing() ? "" : " at " + state_.status()));
  }

  void save(const Image& screenshot) {
    std::string path;
    for (int number = 1; path.empty() || std::filesystem::exists(path); ++number)
      path = fmt::format("lcdsim-{}.png", number);
    try {
      write_file(path, encode_png(screenshot));
      message_ = "saved " + path;
    } catch (const InputError& problem) {
      message_ = problem.what();
    }
  }

  Window window_;  // first, so that it outlives the panels' textures
  State& state_;
  GlassPanel glass_;
  MemoryPanel memory_;
  TrafficPanel traffic_;
  ConsolePanel console_;
  std::string message_;
  bool closing_ = false, wants_screenshot_ = false;
};

}  // namespace

}  // namespace lcdsim::viewer

const lcdsim::viewer::WindowModule lcdsim_window_module = {
    [] { const lcdsim::viewer::Video video; },
    [](auto& state, bool (*should_close)()) { lcdsim::viewer::Viewer(state).run(should_close); }};
