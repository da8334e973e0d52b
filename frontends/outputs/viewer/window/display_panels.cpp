// The glass, the registers and the RAM.

#include <cmath>

#include <lcdsim/frontends/outputs/viewer/inspector.hpp>

#include "panels.hpp"

namespace lcdsim::viewer {
namespace {

constexpr float zoom_step = 1.25F;
constexpr float widest_picture = 4000;
constexpr std::size_t max_cells_as_numbers = 128;

}  // namespace

void GlassPanel::zoom_by(float steps) {
  zoom_ = steps == 0 ? 1 : std::clamp(zoom_ * std::pow(zoom_step, steps), 0.4F, 8.0F);
}

void GlassPanel::draw(State& state, SDL_Renderer* renderer) {
  if (ImGui::IsWindowHovered() && ImGui::GetIO().KeyCtrl && ImGui::GetIO().MouseWheel != 0)
    zoom_by(ImGui::GetIO().MouseWheel);
  // It is drawn again at each size, pixel for pixel, so that the dots stay sharp.
  const Glass& glass = state.response().glass();
  const float density = ImGui::GetIO().DisplayFramebufferScale.x;
  const ImVec2 room = ImGui::GetWindowSize();
  const float padding = 2.5F * ImGui::GetStyle().WindowPadding.x;
  const auto [across, down] = render::Renderer::size_in_dot_pitches(glass);
  const float fit = std::min((room.x - padding) / static_cast<float>(across),
                             (room.y - padding) / static_cast<float>(down));
  const float dot_pixels = std::clamp(fit * zoom_ * density, 0.25F,
                                      widest_picture / static_cast<float>(std::max(across, down)));
  const bool resized = std::exchange(dot_pixels_, dot_pixels) != dot_pixels;
  if (resized || !glass_) glass_.emplace(glass, dot_pixels);
  if (std::exchange(revision_, state.revision()) != state.revision() || resized)
    texture_.load(renderer, glass_->draw(state.response()));

  const ImVec2 size(static_cast<float>(glass_->width()) / density,
                    static_cast<float>(glass_->height()) / density);
  ImGui::SetCursorPos({std::floor(std::max(room.x - size.x, 0.0F) / 2),
                       std::floor(std::max(room.y - size.y, 0.0F) / 2)});
  ImGui::InvisibleButton("dots", size);
  ImGui::GetWindowDrawList()->AddImage(texture_.id(), ImGui::GetItemRectMin(),
                                       ImGui::GetItemRectMax());
  follow_mouse(state, density);
}

void GlassPanel::follow_mouse(State& state, float density) {
  if (!ImGui::IsItemHovered()) return state.contacts().touch({});
  const ImVec2 mouse = ImGui::GetMousePos(), corner = ImGui::GetItemRectMin();
  const auto dot = glass_->dot_at(static_cast<int>((mouse.x - corner.x) * density),
                                  static_cast<int>((mouse.y - corner.y) * density));
  const bool can_touch =
      state.has_board() && state.is_at_present() && state.response().glass().finish->is_colour;
  if (can_touch && dot && ImGui::IsItemActive()) {
    if (!state.session().controls()->inventory().has_touch_panel)
      return state.complain("for touch, wire the panel's XL, XR, YU and YD with --pin");
    return state.contacts().touch(Point{dot->first, dot->second});
  }
  state.contacts().touch({});
  if (dot) tooltip(state.describe_dot(dot->first, dot->second));
}

void draw_registers(const State& state) {
  const float column = ImGui::CalcTextSize("RAMCTRL 0000h ").x;
  if (!ImGui::BeginTable("registers",
                         std::max(1, static_cast<int>(ImGui::GetContentRegionAvail().x / column))))
    return;
  const auto fields = state.device().fields();
  for (const Field& field : fields) {
    ImGui::TableNextColumn();
    label(field.name, colours::dim);
    ImGui::SameLine();
    label(field.bits == 1 ? std::to_string(field.value)
                          : fmt::format("{:0{}X}h", field.value, (field.bits + 3) / 4),
          field.bits > 1 || field.value == 0 ? colours::text
          : field.is_busy_flag               ? colours::amber
                                             : colours::green);
  }
  ImGui::EndTable();
}

void MemoryPanel::mark(const State& state, Location location, ImVec2 from, ImVec2 to) const {
  ImDrawList& pen = *ImGui::GetWindowDrawList();
  if (latest_ && latest_->memory == location.memory && latest_->address == location.address) {
    pen.AddRectFilled(from, to, colours::faded(colours::amber, 130), 2);
  }
  if (state.memories()[location.memory].counter == location.address)
    pen.AddRect(from, to, colours::blue, 2, 0, 1.5F);
}

void MemoryPanel::draw_as_numbers(const State& state, std::size_t index) const {
  const Memory& memory = state.memories()[index];
  constexpr std::size_t row_length = 16;
  for (std::size_t first = 0; first < memory.cells.size(); first += row_length) {
    if (!memory.cells[first]) continue;
    label(fmt::format("{:02X} ", first), colours::dim);
    for (std::size_t address = first; address < std::min(first + row_length, memory.cells.size());
         ++address) {
      const auto& cell = memory.cells[address];
      if (!cell) break;
      ImGui::SameLine();
      const ImVec2 from = ImGui::GetCursorScreenPos(), size = ImGui::CalcTextSize("00");
      mark(state, {index, address}, {from.x - 3, from.y - 1},
           {from.x + size.x + 3, from.y + size.y + 1});
      const bool is_blank =
          cell->written == never || (memory.contents == Contents::Characters && cell->value == ' ');
      label(fmt::format("{:02X}", cell->value), is_blank ? colours::dim : colours::text);
      if (ImGui::IsItemHovered()) tooltip(describe(state.memories(), {index, address}));
    }
  }
}

void MemoryPanel::draw_as_image(const State& state, std::size_t index,
                                const Texture& texture) const {
  const Memory& memory = state.memories()[index];
  const auto columns = static_cast<float>(memory.row_length),
             dots = static_cast<float>(dots_in_a_cell(memory));
  const float rows = static_cast<float>(memory.cells.size()) / columns;
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const auto others = static_cast<float>(state.memories().size() - index - 1);  // still to be drawn
  const float share =
      (room.y - 2 -
       others * (ImGui::GetTextLineHeightWithSpacing() + ImGui::GetStyle().ItemSpacing.y)) /
      (others + 1);
  const float scale = std::max(std::min(room.x / columns, share / (rows * dots)), 0.1F);
  ImGui::Image(texture.id(), {columns * scale, rows * dots * scale});
  const ImVec2 corner = ImGui::GetItemRectMin();
  for (const auto address :
       {memory.counter,
        latest_ && latest_->memory == index ? std::optional(latest_->address) : std::nullopt}) {
    if (!address) continue;
    const std::size_t row = *address / memory.row_length, column = *address % memory.row_length;
    const ImVec2 from(corner.x + static_cast<float>(column) * scale,
                      corner.y + static_cast<float>(row) * dots * scale);
    mark(state, {index, *address}, {from.x - 2, from.y - 2},
         {from.x + scale + 2, from.y + dots * scale + 2});
  }
  if (!ImGui::IsItemHovered()) return;
  const ImVec2 mouse = ImGui::GetMousePos();
  const float column = std::clamp((mouse.x - corner.x) / scale, 0.0F, columns - 1),
              row = std::clamp((mouse.y - corner.y) / (scale * dots), 0.0F, rows - 1);
  tooltip(describe(state.memories(), {index, static_cast<std::size_t>(row) * memory.row_length +
                                                 static_cast<std::size_t>(column)}));
}

void MemoryPanel::draw(const State& state, SDL_Renderer* renderer) {
  const bool changed = std::exchange(revision_, state.revision()) != state.revision();
  if (changed) latest_ = latest_write(state.memories());
  for (std::size_t index = 0; index < state.memories().size(); ++index) {
    const Memory& memory = state.memories()[index];
    label(memory.name, colours::green);
    if (index == 0) {
      ImGui::SameLine();
      label("  address counter", colours::blue);
      ImGui::SameLine();
      label(" latest write", colours::amber);
    }
    if (memory.cells.size() <= max_cells_as_numbers) {
      draw_as_numbers(state, index);
      continue;
    }
    if (changed) textures_[index].load(renderer, image_of(memory));
    draw_as_image(state, index, textures_[index]);
  }
}

}  // namespace lcdsim::viewer
