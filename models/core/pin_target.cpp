#include "pin_target.hpp"

#include <lcdsim/buses/checks/bus_rules.hpp>

namespace lcdsim {

PinTarget::PinTarget(const Setup& setup, std::string_view chip)
    : port_(setup.port()),
      checker_(setup.family().name),
      wires_({chip, port_.pins - port_.outputs, port_.pulled_up, port_.idle_high}),
      watch_(port_.pins, port_.needed),
      powered_at_(-setup.powered_for) {
  for (const auto& rule : setup.allowed) checker_.waive(Waiver::parse(rule));
}

void PinTarget::switch_power() {
  powered_ = !powered_;
  wires_.release_all();
  checker_.log(now_, [&] { return powered_ ? "power on" : "power off"; });
  if (powered_) powered_at_ = now_;
  power_changed();
  if (powered_) wires_.start_over();
}

void PinTarget::settled() {
  now_ = wires_.now();
  use_.moved |= wires_.changed();
  use_.driven_high |= wires_.host().high;
  use_.answered_high |= wires_.output().high;
  if (wires_.changed().has(Pin::BL)) switch_backlight(now_, wires_.high(Pin::BL));
  if (wires_.high(Pin::VDD) != powered_) switch_power();
  if (powered_) {
    watch_.update(wires_, checker_);
    react();
  } else if (wires_.changed().any_of(watch_.clocks()) && !wires_.changed().has(Pin::VDD)) {
    checker_.report(bus_rules::write_ignored.worded("traffic while the display has no power",
                                                    "switch the display on first"),
                    now_, "{} moved while VDD was low",
                    to_string(wires_.changed() & watch_.clocks()));
  }
  if (checker_.shows_wires()) show_wires();
}

Time PinTarget::next_output_change(Time after) const {
  const Time filtered = filter_ ? std::max(filter_->next_release(), after + 1_ps) : forever;
  return std::min(wires_.next_output_change(after), filtered);
}

Levels PinTarget::wire_levels() const {
  return wires_.joined().with(port_.outputs, output_at(now_));
}

std::optional<double> PinTarget::backlight_duty() const {
  return dimming_.duty < 1 && wires_.high(Pin::BL) ? dimming_.duty : backlight_pwm_.duty(now_);
}

void PinTarget::show_wires() const { checker_.observer()->on_wires(now_, wire_levels()); }

void PinTarget::run_until(Time until) {
  if (!checker_.shows_wires()) return wires_.play_output(until, checker_, [this] { settled(); });
  // Outputs that follow from the time alone, such as TE, are worked out only for an observer.
  const auto next = [this](Time after) {
    return std::min(next_output_change(after),
                    std::max(checker_.observer()->next_sample(), after + 1_ps));
  };
  for (Time at = next(now_ - 1_ps); at < until; at = next(at)) {
    wires_.play_output(at + 1_ps, checker_, [this] { settled(); });
    now_ = at;
    catch_up();
    show_wires();
  }
}

void PinTarget::take(const Edge& edge) {
  ensure(edge.at >= wires_.now(), "edges come in the order of time");
  ++slow_edges_;
  run_until(edge.at);
  wires_.settle(edge, checker_);
  settled();
}

/// The wires lag behind the time while the filter holds an edge back.
void PinTarget::pass_filter(Time until) {
  const Time reached = std::exchange(now_, wires_.now());
  filter_->release(until, [this](const Edge& edge) { take(edge); });
  run_until(std::min(reached, filter_->oldest()));
  now_ = std::max(now_, reached);
}

void PinTarget::apply(const Edge& edge) {
  if (!filter_) return take(edge);
  now_ = edge.at;
  pass_filter(edge.at);
  const bool switches_supply = edge.levels[Pin::VDD] != filter_->latest()[Pin::VDD];
  filter_->hold(edge);
  if (switches_supply && edge.at > 0_ps) release_held_edges();
}

void PinTarget::apply(Span<Edge> edges) {
  const bool may_stream = !checker_.shows_wires();
  while (!edges.empty()) {
    std::size_t taken = may_stream && edges.size() > 1 ? stream(edges) : 0;
    if (taken == 0) apply(edges[taken++]);
    edges = edges.from(taken);
  }
  now_ = std::max(now_, wires_.now());
}

void PinTarget::apply(const Burst& burst) {
  for (Burst rest = burst; !rest.words.empty();) {
    std::size_t taken = checker_.shows_wires() ? 0 : stream(rest);
    if (taken == 0) {
      rest.part(0, ++taken).for_each_edge(host_levels(), [this](const Edge& edge) { apply(edge); });
    }
    rest = rest.part(taken, rest.words.size() - taken);
  }
  now_ = std::max(now_, wires_.now());
}

void PinTarget::apply(const Recording& recording) {
  if (filter_) release_held_edges();
  checker_.set_resolution(recording.resolution);
  checker_.set_judges_bit_timing(!recording.is_decoded);
  if (recording.resumes_at != never) checker_.resume_at(recording.resumes_at);
  recording.pins.empty() || recording.resumes_at != never ? watch_.restart() : watch_.splice();
  wires_.splice(recording.pins);
}

void PinTarget::advance(Time to) {
  if (!filter_) run_until(to);
  now_ = std::max(now_, to);
  if (filter_) pass_filter(now_);
  catch_up();
}

Levels PinTarget::sense(Time at, PinSet sampled) {
  advance(at);
  use_.sampled |= sampled;
  if (!sampled.empty() && powered_) host_samples(sampled);
  return output_at(now_) | Levels{{}, {}, port_.pulled_up};
}

}  // namespace lcdsim
