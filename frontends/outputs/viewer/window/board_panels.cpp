// What a board has besides its display: buttons, inputs and a serial port.

#include <cmath>

#include <lcdsim/frontends/core/files/text.hpp>

#include "panels.hpp"

namespace lcdsim::viewer {
namespace {

constexpr std::size_t buttons_with_keys = 9;
constexpr std::size_t serial_bytes_shown = 4096;

/// Returns the new value, if the user has changed it.
std::optional<Stimulus> draw_input(const std::string& name, const Stimulus& value, Voltage supply) {
  if (!value.voltage) {
    bool is_high = value.level == Level::High;
    if (!ImGui::Checkbox(name.c_str(), &is_high)) return std::nullopt;
    return Stimulus{is_high ? Level::High : Level::Low};
  }
  auto volts = static_cast<float>(value.voltage->volts);
  ImGui::SetNextItemWidth(ImGui::GetFontSize() * 12);
  ImGui::PushID(name.c_str());
  const bool moved = ImGui::SliderFloat("", &volts, 0, static_cast<float>(supply.volts),
                                        (name + "  %.2f V").c_str(), ImGuiSliderFlags_AlwaysClamp);
  ImGui::PopID();
  if (!moved) return std::nullopt;
  return Stimulus{Level::Floating, Voltage{std::round(100.0 * volts) / 100}};
}

}  // namespace

bool BoardPanel::has_contents(State& state) {
  const Controls::Inventory inventory = state.session().controls()->inventory();
  return !inventory.buttons.empty() || !inventory.inputs.empty();
}

void BoardPanel::draw(State& state) {
  const Controls::Inventory inventory = state.session().controls()->inventory();
  ImGui::BeginDisabled(!state.is_at_present());
  const float height = 1.5F * ImGui::GetFrameHeight();
  for (std::size_t index = 0; index < inventory.buttons.size(); ++index) {
    const std::string name = printable(inventory.buttons[index].name);
    const std::string text =
        index < buttons_with_keys ? fmt::format("{} {}", index + 1, name) : name;
    const float width = ImGui::CalcTextSize(text.c_str()).x + height;
    if (index > 0) flow(width);
    ImGui::PushID(static_cast<int>(index));
    ImGui::PushStyleColor(ImGuiCol_Button,
                          state.contacts().is_down(index) ? colours::blue : colours::selected);
    ImGui::Button(text.c_str(), {width, height});
    if (ImGui::IsItemActive()) under_mouse_ = index;
    ImGui::PopStyleColor();
    ImGui::PopID();
  }
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding,
                      {ImGui::GetStyle().FramePadding.x, (height - ImGui::GetFontSize()) / 2});
  bool is_first = inventory.buttons.empty();
  for (const auto& [name, value] : inventory.inputs) {
    if (!std::exchange(is_first, false)) flow(ImGui::GetFontSize() * (value.voltage ? 12 : 5));
    if (const auto changed = draw_input(name, value, inventory.supply))
      state.operate([&, &pin = name](Controls& controls) { controls.set(pin, *changed); });
  }
  ImGui::PopStyleVar();
  ImGui::EndDisabled();
}

void BoardPanel::press_buttons(State& state, const Keyboard& keyboard) {
  const auto held = std::exchange(under_mouse_, std::nullopt);
  if (!state.has_board()) return;
  for (std::size_t index = 0; index < state.session().controls()->inventory().buttons.size();
       ++index) {
    const bool has_key = index < buttons_with_keys && !ImGui::GetIO().WantTextInput &&
                         keyboard.is_held(static_cast<SDL_Scancode>(SDL_SCANCODE_1 + index));
    state.contacts().hold(index, state.is_at_present() && (has_key || held == index));
  }
}

Names serial_lines(State& state) {
  std::string_view text = state.session().outcome.serial;
  if (text.empty()) return {};
  text.remove_prefix(text.size() - std::min(text.size(), serial_bytes_shown));
  if (text.back() == '\n') text.remove_suffix(1);
  return split(printable(text), '\n');
}

void draw_serial(State& state, Prompt& prompt) {
  const auto typed = prompt.draw("T: a line for the serial port", state.has_board(), [&] {
    for (const std::string& line : serial_lines(state)) label(line, colours::green);
  });
  if (typed) state.operate([&](Controls& controls) { controls.send(*typed + "\n"); });
}

}  // namespace lcdsim::viewer
