#include "frame_clock.hpp"

#include "limits.hpp"

namespace lcdsim::sbn1661g {
namespace {

/// No datasheet prints the divider; this one fits the SED1520's graph.
constexpr int clocks_in_a_frame = 256;

}  // namespace

FrameClock::FrameClock(const Setup& setup)
    : frame_time_(clocks_in_a_frame * setup.frequency().period()),
      meters_({&clock_limits, !setup.at_five_volts()              ? 1U
                              : setup.display().chip == "sed1520" ? 2U
                                                                  : 0U}) {
  constexpr Named<Source> sources[] = {
      {"internal", Source::Oscillator}, {"external", Source::Master}, {"slave", Source::Slave}};
  source_ = find_named(sources, setup.option("clock"), "clock").value;
}

std::int64_t FrameClock::frame(Time now) const {
  return source_ == Source::Oscillator ? now / frame_time_ : frame_;
}

void FrameClock::update(Wires& wires, Checker& checker, int rows) {
  const Time now = wires.now();
  if (source_ == Source::Master && wires.first())
    wires.drive(now + 1_ns, Pin::FR, {Pin::FR, {}, {}});
  if (wires.rose(Pin::CL)) {
    meters_.measure(checker, I::Low, fell_at_, now);
    rose_at_ = now;
  } else if (wires.fell(Pin::CL)) {
    meters_.measure(checker, I::High, rose_at_, now);
    meters_.measure(checker, I::FrameEarly, std::exchange(early_frame_at_, never), now);
    fell_at_ = now;
    if (source_ == Source::Master && ++row_ >= rows) {
      row_ = 0;
      wires.drive(now + meters_.figure(I::OutputDelay), Pin::FR,
                  Levels::all(Pin::FR, ++frame_ % 2 == 1 ? Level::High : Level::Low));
    }
  }
  if (source_ != Source::Slave || !wires.changed().has(Pin::FR)) return;
  ++frame_;
  // Until CL runs, the host is only setting its pins up.
  if (fell_at_ == never) return;
  if (wires.high(Pin::CL)) {
    early_frame_at_ = now;
  } else {
    meters_.measure(checker, I::FrameLate, fell_at_, now);
  }
}

}  // namespace lcdsim::sbn1661g
