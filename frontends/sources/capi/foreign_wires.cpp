#include "foreign_wires.hpp"

namespace lcdsim::capi {

void ForeignWires::update(Time now, const Levels& wires) {
  if (now < now_)
    throw InputError("the time went back from {} to {}", timestamp(now_), timestamp(now));
  if (now > now_) move_to(now);
  const Port& port = device_.port();
  wires_ = wires.only(port.pins - port.outputs);
  // The simulator needs a delta cycle to take the display's old level off the wires.
  add_edge(without_echo(without_echo(wires_, output_before_), output_));
}

void ForeignWires::move_to(Time now) {
  // The old level that is still on a wire as its instant ends is the host's.
  add_edge(without_echo(wires_, output_));
  now_ = now;
  output_before_ = output_;
  if (now < std::min(judge_at_, output_changes_at_)) return;
  output_ = peek().output_at(now);
  output_changes_at_ = device_.next_output_change(now);
  judge_at_ = forever;
}

void ForeignWires::add_edge(const Levels& host) {
  if (host == host_ && pending_.has_begun()) return;
  host_ = host;
  moved_at_ = now_;
  pending_.open(now_, *route_.link);
  const Time delay = pending_.add({now_, host}) ? 1_ps : EdgeQueue::longest_delay;
  judge_at_ = std::min(judge_at_, now_ + delay);
}

Time ForeignWires::next_update() const {
  return std::min(judge_at_, pauses_output() ? forever : output_changes_at_);
}

void ForeignWires::reroute(Route route) {
  route_ = route;
  device_.observe(route.observer);
}

const Device& ForeignWires::device() {
  peek();
  return pending_.preview();
}

const Device& ForeignWires::peek() {
  pending_.commit(now_, *route_.link);
  return route_.link->look(now_);
}

}  // namespace lcdsim::capi
