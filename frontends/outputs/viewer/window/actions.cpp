#include "actions.hpp"

#include <filesystem>

namespace lcdsim::viewer {
namespace {

constexpr Time time_without_power = 500_ms;

void cycle_power(State& state, View& /*view*/) {
  state.operate([](Controls& controls) { controls.cycle_power(time_without_power); });
}

void save_scenario(State& state, View& /*view*/) {
  save_numbered(state, "yaml",
                [&](const std::string& path) { state.session().controls()->save_scenario(path); });
}

void type_at(Prompt& prompt, View& view) {
  view.shows_glass_only = false;
  prompt.focus();
}

constexpr auto transport = Action::Kind::Transport, board = Action::Kind::Board;

// clang-format off
constexpr Action all_actions[] = {
    {SDL_SCANCODE_SPACE, "Space", "play/pause", [](State& s, View&) { s.toggle_play(); }, transport},
    {SDL_SCANCODE_DOWN, "Down", "slower", [](State& s, View&) { s.change_speed(-1); }, transport},
    {SDL_SCANCODE_UP, "Up", "faster", [](State& s, View&) { s.change_speed(1); }, transport},
    {SDL_SCANCODE_LEFT, "Left", "< command", [](State& s, View&) { s.step_command(-1); }, transport},
    {SDL_SCANCODE_RIGHT, "Right", "command >", [](State& s, View&) { s.step_command(1); }, transport},
    {SDL_SCANCODE_COMMA, ",", "< frame", [](State& s, View&) { s.step_frame(-1); }, transport},
    {SDL_SCANCODE_PERIOD, ".", "frame >", [](State& s, View&) { s.step_frame(1); }, transport},
    {SDL_SCANCODE_P, "P", "< finding", [](State& s, View&) { s.step_finding(-1); }, transport},
    {SDL_SCANCODE_N, "N", "finding >", [](State& s, View&) { s.step_finding(1); }, transport},

    {SDL_SCANCODE_R, "R", "reset", [](State& s, View&) { s.operate(&Controls::reset); }, board},
    {SDL_SCANCODE_C, "C", "cycle power", cycle_power, board},
    {SDL_SCANCODE_W, "W", "save scenario", save_scenario, board},
    {SDL_SCANCODE_T, "T", nullptr, [](State&, View& v) { type_at(v.serial, v); }, board},

    {SDL_SCANCODE_HOME, "Home", "start", [](State& s, View&) { s.seek(s.begin()); }},
    {SDL_SCANCODE_END, "End", "end", [](State& s, View&) { s.go_to_end(); }},
    {SDL_SCANCODE_G, "G", "glass only", [](State&, View& v) { v.shows_glass_only ^= true; }},
    {SDL_SCANCODE_EQUALS, "+", "zoom in", [](State&, View& v) { v.glass.zoom_by(1); }},
    {SDL_SCANCODE_MINUS, "-", "zoom out", [](State&, View& v) { v.glass.zoom_by(-1); }},
    {SDL_SCANCODE_0, "0", "fit", [](State&, View& v) { v.glass.zoom_by(0); }},
    {SDL_SCANCODE_RETURN, "Enter", nullptr, [](State&, View& v) { type_at(v.console, v); }},
    {SDL_SCANCODE_ESCAPE, "Esc", nullptr, [](State& s, View&) { s.deselect(); }},
    {SDL_SCANCODE_S, "S", "screenshot", [](State&, View& v) { v.wants_screenshot = true; }},
    {SDL_SCANCODE_Q, "Q", "quit", [](State&, View& v) { v.is_closing = true; }},
};
// clang-format on

}  // namespace

Span<Action> actions() { return all_actions; }

void save_numbered(State& state, std::string_view extension,
                   const std::function<void(const std::string&)>& write) {
  std::string path;
  std::error_code ignored;
  for (int number = 1; path.empty() || std::filesystem::exists(path, ignored); ++number)
    path = fmt::format("lcdsim-{}.{}", number, extension);
  try {
    write(path);
    state.say("saved " + path);
  } catch (const InputError& problem) {
    state.complain(problem.what());
  }
}

}  // namespace lcdsim::viewer
