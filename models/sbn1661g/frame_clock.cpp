#include "frame_clock.hpp"

#include "family.hpp"
#include "limits.hpp"

namespace lcdsim::sbn1661g {
namespace {

/// No datasheet prints the divider; this one fits the SED1520's graph.
constexpr int clocks_in_a_frame = 256;

}  // namespace

FrameClock::FrameClock(const Setup& setup)
    : frame_time_(clocks_in_a_frame * setup.frequency().period()),
      meters_({&clock_limits, (is_epson(setup) ? 2U : 0U) + (setup.at_five_volts() ? 0U : 1U)}) {
  constexpr Named<Source> sources[] = {
      {"internal", Source::Oscillator}, {"external", Source::Master}, {"slave", Source::Slave}};
  source_ = find_named(sources, setup.option("clock"), "clock").value;
}

std::int64_t FrameClock::frame(Time now) const {
  return source_ == Source::Oscillator ? now / frame_time_ : frame_;
}

ScanState FrameClock::state_at(Time at, int rows) const {
  if (source_ == Source::Oscillator)
    return ScanClock(0_ps, frame_time_ / clocks_in_a_frame)
        .state_at(at, {rows, clocks_in_a_frame / rows});
  if (!running()) return {};
  ScanState state;
  state.line = row_ % rows;
  state.osc = rose_at_ > fell_at_;
  state.cl1 = !state.osc;
  state.m = source_ == Source::Slave ? slave_polarity_ : frame_ % 2 == 1;
  return state;
}

void FrameClock::update(Wires& wires, Checker& checker, int rows) {
  const Time now = wires.now();
  if (source_ == Source::Master && wires.first())
    wires.drive(now + 1_ns, Pin::FR, {Pin::FR, {}, {}});
  if (wires.fell(Pin::CL)) {
    meters_.measure(checker, I::High, rose_at_, now);
    fell_at_ = now;
  } else if (wires.rose(Pin::CL)) {
    meters_.measure(checker, I::Low, fell_at_, now);
    if (source_ == Source::Slave) row_ = early_frame_at_ != never ? 0 : (row_ + 1) % rows;
    meters_.measure(checker, I::FrameEarly, std::exchange(early_frame_at_, never), now);
    rose_at_ = now;
    if (source_ == Source::Master && ++row_ >= rows) {
      row_ = 0;
      wires.drive(now + meters_.figure(I::OutputDelay), Pin::FR,
                  Levels::all(Pin::FR, ++frame_ % 2 == 1 ? Level::High : Level::Low));
    }
  }
  // FR may change a little before the rise of CL that starts the frame.
  if (wires.high(Pin::CL) || rose_at_ == never) slave_polarity_ = wires.high(Pin::FR);
  if (source_ != Source::Slave || !wires.changed().has(Pin::FR)) return;
  ++frame_;
  // Until CL runs, the host is only setting its pins up.
  if (rose_at_ == never) return;
  if (wires.high(Pin::CL)) {
    meters_.measure(checker, I::FrameLate, rose_at_, now);
    row_ = 0;
  } else if (early_frame_at_ == never) {
    early_frame_at_ = now;
  }
}

void FrameClock::conclude(Time now, Checker& checker) const {
  Meters finished = meters_;
  // CL has yet to rise, and is already too late for FR's last change.
  if (early_frame_at_ != never && now - early_frame_at_ > meters_.figure(I::FrameEarly)) {
    finished.measure(checker, I::FrameEarly, early_frame_at_, now);
  }
  finished.add_margins(checker);
}

}  // namespace lcdsim::sbn1661g
