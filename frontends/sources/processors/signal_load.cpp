#include "signal_load.hpp"

namespace lcdsim::processors {
namespace {

/// For a signal that sc_main() writes between two calls of sc_start(), which nothing foretells.
constexpr Time longest_prediction = 10_us;
/// For a write to reach a signal, a pad to pass it on, and a display to see it. More are not waited
/// for, or two processors would wait for each other.
constexpr int settling_deltas = 4;

}  // namespace

void SignalLoad::add(PinPort& port, Line first) {
  const LineSet lines = port.lines().mask() << first.bit();
  wires_[first.port()].push_back({&port, first.bit(), lines, port.can_drive(false)});
  wired_[first.port()] |= lines;
}

bool SignalLoad::find(DisplayModule& display) {
  const Port bus = display.setup().port();
  PinSet shared;
  for (int port = 0; port < board::port_count; ++port) {
    for (const Wire& wire : wires_[port]) {
      for (int bit = 0; bit < wire.port->lines().width; ++bit) {
        const PinSet pins = display.pins_on(*wire.port, 1U << bit);
        const Line line{static_cast<char>('A' + port), wire.first_bit + bit};
        if (!pins.empty()) taps_.push_back({&display, line, pins});
        if (pins.any_of(bus.pulled_up)) pulled_up_[port] |= line.mask();
        shared |= pins;
      }
    }
  }
  const bool is_driven = shared.any_of(Pin::E | Pin::E1 | Pin::E2 | Pin::WR | Pin::SCL);
  if (is_driven) displays_.push_back(&display);
  return is_driven;
}

bool SignalLoad::synchronise(Time at) {
  advance(at);
  const Time early = now_ - kernel_time();
  if (is_in_reset_ || early <= 0_ps) return !is_in_reset_;
  sc_core::wait(to_sc_time(early), reset_fell_);
  if (is_in_reset_) release_all();
  return !is_in_reset_;
}

void SignalLoad::begin_reset() {
  is_in_reset_ = true;
  reset_fell_.notify();
}

bool SignalLoad::end_reset(Time delay) {
  is_in_reset_ = false;
  sc_core::wait(to_sc_time(delay), reset_fell_);
  return !is_in_reset_;
}

void SignalLoad::write(int port, const PortDrive& drive) {
  driven_[port] = drive;
  for (Wire& wire : wires_[port]) {
    wire.is_ours = !wire.is_resolved && (wire.is_ours || (drive.driven() & wire.lines) != 0);
    if (!wire.is_resolved && !wire.is_ours) continue;
    // A two-state signal cannot float, so it shows any pull-up instead.
    const LineSet high = wire.is_ours ? drive.over({0, 0, pulled_up_[port]}).ones() : drive.high;
    wire.port->write_bits(
        {(drive.low & wire.lines) >> wire.first_bit, (high & wire.lines) >> wire.first_bit});
  }
}

void SignalLoad::drive(Time at, int port, const PortDrive& drive, LineSet lines) {
  const PortDrive next = driven_[port].with(lines & wired_[port], drive);
  if (next == driven_[port] || !synchronise(at)) return;
  on_edge(now_);
  write(port, next);
}

void SignalLoad::let_go() {
  if (synchronise(now_)) release_all();
}

void SignalLoad::release_all() {
  const auto drives = [](const PortDrive& drive) { return drive.driven() != 0; };
  if (std::any_of(driven_.begin(), driven_.end(), drives)) {
    // As first levels, since no firmware can keep its pins from floating now.
    for (DisplayModule* display : displays_) {
      display->close_instant();
      static_cast<Tappable&>(*display).route().link->send(Recording{});
    }
  }
  for (int port = 0; port < board::port_count; ++port) write(port, {});
}

PortDrive SignalLoad::sense(Time at, int port, LineSet sampled) {
  if (!synchronise(at)) sampled = 0;
  for (int delta = 0; delta < settling_deltas && sc_core::sc_pending_activity_at_current_time();
       ++delta)
    sc_core::wait(sc_core::SC_ZERO_TIME);
  for (DisplayModule* display : displays_) {
    PinSet pins;
    for (const Tap& tap : taps_) {
      if (tap.display == display && tap.line.port() == port && (tap.line.mask() & sampled) != 0)
        pins |= tap.pins;
    }
    if (pins.empty()) continue;
    display->close_instant();
    display->host_samples(pins);
  }
  PortDrive others{0, 0, pulled_up_[port]};
  for (const Wire& wire : wires_[port]) {
    if (wire.is_ours) continue;
    const SignalBits bits = wire.port->read_bits();
    others.low |= bits.low << wire.first_bit & wire.lines;
    others.high |= (bits.high & ~bits.low) << wire.first_bit & wire.lines;
  }
  return others;
}

/// No signal can change before some process has run.
Time SignalLoad::next_change() {
  const sc_core::sc_time quiet =
      std::min(sc_core::sc_time_to_pending_activity(), to_sc_time(longest_prediction));
  return std::max(now_, kernel_time() + to_time(quiet));
}

}  // namespace lcdsim::processors
