#include "counter.hpp"

#include <algorithm>
#include <utility>

namespace lcdsim::mcu::avr {
namespace {

using Kind = Waveform::Kind;
using Top = Waveform::Top;

// COM1..0
constexpr unsigned toggle = 1, inverted = 3;

}  // namespace

std::uint16_t Counter::top() const {
  switch (waveform.top) {
    case Top::OcrA:
      return channels[0].compare;
    case Top::OcrC:
      return channels[2].compare;
    case Top::Icr:
      return icr;
    default:
      return waveform.fixed;
  }
}

bool Counter::is_connected(std::size_t channel) const {
  if (channels[channel].mode != toggle || !is_pwm()) return channels[channel].mode != 0;
  const bool toggles =
      waveform.top == Top::OcrA || (waveform.top == Top::Icr && waveform.kind == Kind::FastPwm);
  return waveform.top == Top::OcrC || (channel == 0 && toggles);
}

unsigned Counter::ticks_to_event() const {
  if (is_match_blocked) return 1;
  const bool down = is_dual_slope() && counts_down;
  unsigned nearest = down ? std::max<unsigned>(count, 1) - 1 : max - count;
  const auto consider = [&](unsigned value) {
    if (down ? value <= count : value >= count)
      nearest = std::min(nearest, down ? count - value : value - count);
  };
  consider(top());
  for (const Channel& channel : channels) consider(channel.compare);
  return nearest + 1;
}

void Counter::advance(std::uint64_t ticks) {
  // Once the buffers have been loaded, everything repeats within four slopes.
  const std::uint64_t settled = 8 * (max + std::uint64_t{1});
  if (ticks > 2 * settled) {
    advance(settled);
    const std::uint64_t period = is_dual_slope() ? 2 * std::max<unsigned>(top(), 1) : top() + 1U;
    ticks = (ticks - settled) % (2 * period);
  }
  while (ticks > 0) {
    const auto quiet = static_cast<unsigned>(std::min<std::uint64_t>(ticks_to_event() - 1, ticks));
    count += is_dual_slope() && counts_down ? -quiet : quiet;
    if ((ticks -= quiet) == 0) return;
    tick();
    --ticks;
  }
}

/// A match is seen by the tick that leaves the count.
void Counter::tick() {
  // A variable TOP is a match like any other, so the count may miss it and run on.
  const bool is_blocked = std::exchange(is_match_blocked, false),
             is_at_top = count == top() && !(is_blocked && waveform.top != Top::Fixed);
  has_reached_icr = has_reached_icr || (is_at_top && waveform.top == Top::Icr);
  if (is_dual_slope()) turn_around(is_at_top);
  for (std::size_t index = 0; index < max_channels; ++index) {
    if (is_blocked || count != channels[index].compare) continue;
    channels[index].has_matched = true;
    force_match(index);
  }
  if (!is_dual_slope()) {
    if (is_at_top || count == max) return wrap();
    ++count;
  } else if (top() != 0) {
    count = (counts_down ? count - 1 : count + 1) & max;
    has_overflowed = has_overflowed || count == 0;
  }
}

void Counter::turn_around(bool is_at_top) {
  if (!is_at_top && count != 0) return;
  counts_down = count != 0;
  if (waveform.kind == Kind::PhaseCorrect ? is_at_top : count == 0) load_buffers();
  if (!counts_down) return;
  // To keep a pulse centred on BOTTOM, the output is what a match on the way up would have left.
  for (Channel& channel : channels) {
    if (channel.mode > toggle && channel.compare < count) channel.output = channel.mode == inverted;
  }
}

void Counter::wrap() {
  has_overflowed = has_overflowed || is_pwm() || count == max;
  count = 0;
  if (!is_pwm()) return;
  load_buffers();
  for (Channel& channel : channels) {
    if (channel.mode > toggle || waveform.top == Top::OcrC)
      channel.output = channel.mode != inverted;
  }
}

void Counter::load_buffers() {
  for (Channel& channel : channels) channel.compare = channel.buffer;
}

void Counter::force_match(std::size_t channel) {
  if (!is_connected(channel)) return;
  Channel& matched = channels[channel];
  matched.output = matched.mode == toggle
                       ? !matched.output
                       : (matched.mode == inverted) != (is_dual_slope() && counts_down);
}

}  // namespace lcdsim::mcu::avr
