#include "waits.hpp"

#include "rules.hpp"

namespace lcdsim::st7789v {
namespace {

constexpr Time spike_filter = 5_us;
constexpr Time short_wait = 5_ms;
constexpr Time long_wait = 120_ms;
constexpr std::string_view by_pin = "RESET rose";

}  // namespace

void Waits::reset_pin_changed(const Wires& wires, Checker& checker) {
  const Time now = wires.now();
  low_ = !wires.high(Pin::RESET);
  if (wires.first()) {
    in_reset_ = low_;
    return;
  }
  // A level counts once it has lasted; going back sooner cancels it.
  const bool cancels = next_event_ != forever;
  next_event_ = cancels ? forever : now + spike_filter;
  if (!cancels) (low_ ? fell_at_ : rose_at_) = now;
  if (cancels && !low_) {
    report_spike(Severity::Warning, checker);
    spike_at_ = now;
    spike_width_ = now - fell_at_;
    checker.remember(rules::reset_spike.name, now);
  }
}

void Waits::report_spike(Severity severity, Checker& checker) {
  if (spike_at_ == never) return;
  checker.report(rules::reset_spike.as(severity), std::exchange(spike_at_, never),
                 "RESET was low for {}; {}", to_string(spike_width_),
                 severity == Severity::Note ? "a full reset followed, so this did no harm"
                                            : "the chip did not reset");
}

void Waits::power_changed(Time now) {
  powered_at_ = now;
  fell_at_ = rose_at_ = never;
  next_event_ = forever;
  low_ = in_reset_ = was_awake_ = false;
  last_ = reset_ = woken_ = {};
}

void Waits::check_power_off(bool awake, Time now, Checker& checker) const {
  if (awake) {
    checker.report(rules::power_off, now, "the supply went off while the chip was awake");
  } else if (was_awake_ && fell_at_ != never && now - fell_at_ < long_wait) {
    checker.report(rules::power_off, now,
                   "the supply went off {} after RESET fell on a chip that was awake",
                   to_string(now - fell_at_, long_wait));
  }
}

bool Waits::pass_filter(bool awake, Checker& checker) {
  next_event_ = forever;
  in_reset_ = low_;
  if (low_) {
    was_awake_ = awake;
    return true;
  }
  report_spike(Severity::Note, checker);
  pulses_.pulse(fell_at_, rose_at_, checker);
  last_ = reset_ = {by_pin, rose_at_};
  woken_ = {};
  return false;
}

Waits::Event Waits::slow_event_before(std::uint8_t opcode) const {
  if (opcode == SLPOUT || (was_awake_ && reset_.name == by_pin)) return reset_;
  return opcode == SLPIN || opcode == SWRESET ? woken_ : Event{};
}

bool Waits::admit(const Command& command, Time at, Checker& checker) {
  if (in_reset_) {
    checker.report(rules::reset_wait.with(Effect::Lost), at,
                   "{} came while the chip was in reset; it was lost", command.name);
    return false;
  }
  // Hosts without 9-bit SPI pad their words with NOPs.
  if (command.opcode == NOP) return true;
  report_spike(Severity::Warning, checker);
  pulses_.use(checker);
  if (last_.at == never && at < powered_at_ + short_wait) {
    const Rule rule = rules::reset_wait.as(Severity::Note)
                          .worded("command right after power-on",
                                  "pulse RESET, or wait 5 ms; if the display has power before the "
                                  "host starts, say so with --powered-for 100ms");
    checker.report(rule, at, "{} came {} after power-on; any other reset takes 5 ms", command.name,
                   to_string(at - powered_at_));
  }
  const auto waited = [&](const Rule& rule, const Event& event, Time wait) {
    return event.at == never ||
           checker.waited(rule, at, {at - event.at, wait}, [&](Finding& finding) {
             finding.message =
                 fmt::format("{} came {} after {}; it must wait {}", command.name,
                             to_string(at - event.at, wait), event.name, to_string(wait));
           });
  };
  if (waited(last_.name == by_pin ? rules::reset_wait : rules::busy, last_, short_wait)) {
    waited(rules::sleep_wait, slow_event_before(command.opcode), long_wait);
  }
  return true;
}

void Waits::note(const Command& command, Time at) {
  last_ = {command.name, at};
  woken_ = command.opcode == SLPOUT ? last_ : Event{};
  if (command.opcode == SWRESET) reset_ = last_;
}

Time Waits::busy_until() const {
  if (!in_reset_) return last_.at + short_wait;
  return low_ ? forever : rose_at_ + short_wait;
}

Time Waits::ready_for(std::uint8_t opcode) const {
  if (low_) return never;
  if (!in_reset_ && last_.at == never) return powered_at_ + short_wait;
  if (in_reset_) return rose_at_ + (opcode == SLPOUT || was_awake_ ? long_wait : short_wait);
  return std::max(busy_until(), slow_event_before(opcode).at + long_wait);
}

void Waits::conclude(Checker& checker) const {
  Waits finished = *this;
  if (!low_) finished.catch_up(longest_run * 2, false, checker);
  finished.report_spike(Severity::Warning, checker);
  finished.pulses_.conclude(checker);
}

}  // namespace lcdsim::st7789v
