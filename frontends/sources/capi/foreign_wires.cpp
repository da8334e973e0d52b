#include "foreign_wires.hpp"

namespace lcdsim::capi {

void ForeignWires::advance(Time now) {
  if (now < now_)
    throw InputError("the time went back from {} to {}", timestamp(now_), timestamp(now));
  if (now == now_) return;
  // The display's old level, if it is still on a wire as its instant ends, is the host's.
  if (pending_.has_begun()) add_edge(without_echo(wires_, output_));
  now_ = now;
  output_before_ = output_;
  if (now < std::min(judge_at_, output_changes_at_)) return;
  output_ = peek().output_at(now);
  output_changes_at_ = device_.next_output_change(now);
  judge_at_ = forever;
}

void ForeignWires::take(const Levels& wires) {
  const Port& port = device_.port();
  wires_ = wires.only(port.pins - port.outputs).with(open_, port.ties(open_));
  // The simulator needs a delta cycle to take the display's old level off the wires.
  add_edge(without_echo(without_echo(wires_, output_before_), output_));
}

void ForeignWires::add_edge(const Levels& host) {
  if (host == host_ && pending_.has_begun()) return;
  host_ = host;
  moved_at_ = now_;
  pending_.open(now_, *route_.link);
  const Time delay = pending_.add(now_, host) ? 1_ps : EdgeQueue::longest_delay;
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

Names ForeignWires::warnings() const {
  const PinSet missing = open_ & device_.port().needed;
  if (missing.empty()) return {};
  return {
      fmt::format("the {} bus needs {} bound", to_string(device_.port().bus), to_string(missing))};
}

}  // namespace lcdsim::capi
