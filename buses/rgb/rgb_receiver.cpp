#include "rgb_receiver.hpp"

namespace lcdsim {

void RgbReceiver::follow_changes(PinSet changed, PinSet data_lines, bool uses_enable, Time now,
                                 Checker& checker) {
  if (changed.any_of(Pin::VSYNC | Pin::HSYNC)) sync_.change(meters_, checker, now);
  if (uses_enable && changed.has(Pin::DE)) enable_.change(meters_, checker, now);
  if (changed.any_of(data_lines)) data_.change(meters_, checker, now);
}

std::optional<RgbBeat> RgbReceiver::update(const Wires& wires, Checker& checker,
                                           bool on_falling_edge, PinSet data_lines,
                                           bool uses_enable) {
  const Time now = wires.now();
  const PinSet changed = wires.changed();
  if (!changed.has(Pin::DOTCLK)) {
    follow_changes(changed, data_lines, uses_enable, now, checker);
    return std::nullopt;
  }

  const bool rose = wires.high(Pin::DOTCLK);
  const Time previous = std::exchange(rose ? rose_at_ : fell_at_, now);
  const Time phase_began = rose ? fell_at_ : rose_at_;
  meters_.measure(checker, rose ? Interval::Low : Interval::High, phase_began, now);
  if (rose == on_falling_edge) {
    // The figure draws the cycle between the edges that do not sample.
    meters_.measure(checker, Interval::Cycle, previous, now);
    follow_changes(changed, data_lines, uses_enable, now, checker);
    return std::nullopt;
  }

  // A capture with only a sample or two in each phase may show the other edge's changes here.
  const PinSet early = now - phase_began <= 2 * checker.resolution() ? changed : PinSet();
  follow_changes(early, data_lines, uses_enable, now, checker);
  for (SteadyLines* lines : {&sync_, &enable_, &data_}) lines->sample(meters_, checker, now);
  follow_changes(changed - early, data_lines, uses_enable, now, checker);
  return RgbBeat{now, wires.ones() ^ (changed - early)};
}

}  // namespace lcdsim
