#include "contacts.hpp"

namespace lcdsim::viewer {

bool Contacts::Contact::takes_move(Time now) {
  if (moves.empty()) return false;
  if (moves.front().has_value() != is_down) {
    if (now < moved_at + Controls::usual_press) return false;
    is_down = !is_down;
    moved_at = now;
  }
  place = moves.front();
  moves.pop_front();
  return true;
}

void Contacts::hold(std::size_t button, bool is_down) {
  Contact& contact = buttons_[button];
  if (contact.will_be_down() != is_down)
    contact.moves.push_back(is_down ? std::optional(Point{}) : std::nullopt);
}

bool Contacts::is_down(std::size_t button) const {
  const auto found = buttons_.find(button);
  return found != buttons_.end() && found->second.is_down;
}

void Contacts::touch(std::optional<Point> dot) {
  auto& moves = finger_.moves;
  if (dot == (moves.empty() ? finger_.place : moves.back())) return;
  // Of a drag that the run has yet to see, only the latest place counts.
  const bool is_drag = dot && moves.size() > 1 && moves.back() && moves[moves.size() - 2];
  if (is_drag) moves.pop_back();
  moves.push_back(dot);
}

void Contacts::move_button(std::size_t index) {
  Controls& controls = *session_.controls();
  const auto buttons = controls.inventory().buttons;
  const Controls::Button& moved = buttons[index];
  if (is_down(index)) {
    idle_.try_emplace(moved.pin, controls.set(moved.name, moved.pressed));
    return;
  }
  // The buttons of a keypad share one analog pin.
  for (std::size_t other = 0; other < buttons.size(); ++other) {
    if (!is_down(other) || buttons[other].pin != moved.pin) continue;
    controls.set(buttons[other].name, buttons[other].pressed);
    return;
  }
  controls.set(moved.name, idle_.extract(moved.pin).mapped());
}

void Contacts::move_due() {
  if (session_.controls() == nullptr) return;
  const Time now = session_.host().driver().now();
  for (auto& [index, contact] : buttons_) {
    if (contact.takes_move(now)) move_button(index);
  }
  if (finger_.takes_move(now)) session_.controls()->touch(finger_.place);
}

}  // namespace lcdsim::viewer
