#pragma once

#include <deque>

#include <lcdsim/frontends/core/session/session.hpp>

namespace lcdsim::viewer {

/// A user's hands on the buttons and the touch panel. A click can be shorter than a slice of the
/// run, so each press and each pause is stretched until firmware can see it.
class Contacts {
 public:
  explicit Contacts(Session& session) : session_(session) {}

  /// `button` counts through Controls::Inventory::buttons.
  void hold(std::size_t button, bool is_down);
  bool is_down(std::size_t button) const;
  /// Nothing lifts the finger.
  void touch(std::optional<Point> dot);
  /// Makes the changes that are due at the session's present time.
  void move_due();

 private:
  struct Contact {
    bool is_down = false;
    std::optional<Point> place;
    Time moved_at = never;
    /// Where it goes down, or nothing to let go.
    std::deque<std::optional<Point>> moves;

    bool will_be_down() const { return moves.empty() ? is_down : moves.back().has_value(); }
    /// Takes the first move, if it is due.
    bool takes_move(Time now);
  };

  void move_button(std::size_t index);

  Session& session_;
  std::map<std::size_t, Contact> buttons_;
  /// What was on a pin before any of its buttons was pressed.
  std::map<std::string, Stimulus> idle_;
  Contact finger_;
};

}  // namespace lcdsim::viewer
