#include "rgb_receiver.hpp"

namespace lcdsim {

std::optional<RgbBeat> RgbReceiver::update(const Wires& wires, Checker& checker,
                                           bool on_falling_edge, PinSet data_lines,
                                           bool uses_enable) {
  const Time now = wires.now();
  const PinSet changed = wires.changed();
  if (changed.any_of(Pin::VSYNC | Pin::HSYNC)) sync_.change(meters_, checker, now);
  if (uses_enable && changed.has(Pin::DE)) enable_.change(meters_, checker, now);
  if (changed.any_of(data_lines)) data_.change(meters_, checker, now);
  if (!changed.has(Pin::DOTCLK)) return std::nullopt;

  const bool rose = wires.high(Pin::DOTCLK);
  const Time previous = std::exchange(rose ? rose_at_ : fell_at_, now);
  meters_.measure(checker, rose ? Interval::Low : Interval::High, rose ? fell_at_ : rose_at_, now);
  if (rose == on_falling_edge) return std::nullopt;

  meters_.measure(checker, Interval::Cycle, previous, now);
  for (SteadyLines* lines : {&sync_, &enable_, &data_}) lines->sample(meters_, checker, now);
  return RgbBeat{now, wires.ones()};
}

}  // namespace lcdsim
