#include "device.hpp"

#include <algorithm>

namespace lcdsim {

Device::Device(const Setup& setup, std::string_view chip)
    : setup_(setup),
      port_(setup.port()),
      checker_(setup.family().name),
      wires_({chip, port_.pins - port_.outputs, port_.pulled_up, port_.idle_high}) {}

void Device::settled() {
  now_ = wires_.now();
  react();
  if (checker_.shows_wires()) show_wires();
}

Levels Device::wire_levels() const { return wires_.joined().with(port_.outputs, output_at(now_)); }

void Device::show_wires() const { checker_.observer()->on_wires(now_, wire_levels()); }

void Device::run_until(Time until) {
  if (!checker_.shows_wires()) return wires_.play_output(until, checker_, [this] { settled(); });
  // Outputs that follow from the time alone, such as TE, are worked out only for an observer.
  for (Time at = next_output_change(now_ - 1_ps); at < until; at = next_output_change(at)) {
    wires_.play_output(at + 1_ps, checker_, [this] { settled(); });
    now_ = at;
    catch_up();
    show_wires();
  }
}

void Device::apply(const Edge& edge) {
  run_until(edge.at);
  wires_.settle(edge, checker_);
  settled();
}

void Device::apply(Span<Edge> edges) {
  const bool may_stream = !checker_.shows_wires();
  while (!edges.empty()) {
    std::size_t taken = may_stream && edges.size() > 1 ? stream(edges) : 0;
    if (taken == 0) apply(edges[taken++]);
    edges = edges.from(taken);
  }
  now_ = std::max(now_, wires_.now());
}

void Device::apply(const Burst& burst) {
  for (Burst rest = burst; !rest.words.empty();) {
    std::size_t taken = checker_.shows_wires() ? 0 : stream(rest);
    if (taken == 0) {
      rest.part(0, ++taken).for_each_edge(wires_.host(), [this](const Edge& edge) { apply(edge); });
    }
    rest = rest.part(taken, rest.words.size() - taken);
  }
  now_ = std::max(now_, wires_.now());
}

void Device::apply(const Recording& recording) {
  checker_.set_resolution(recording.resolution);
  wires_.splice(recording.pins);
}

void Device::advance(Time to) {
  run_until(to);
  now_ = std::max(now_, to);
  catch_up();
}

Levels Device::sense(Time at, PinSet sampled) {
  advance(at);
  if (!sampled.empty()) host_samples(sampled);
  return output_at(now_) | Levels{{}, {}, port_.pulled_up};
}

std::vector<std::uint32_t> Device::encode(std::string_view /*text*/) const {
  throw InputError("{} has no character generator", setup_.display().name);
}

Verdict Device::verdict() const {
  Verdict verdict;
  Checker closing = checker_;
  conclude(closing, verdict.figures);
  const Names& allowed = setup_.allowed;
  for (const auto& finding : closing.findings()) {
    const bool waived = std::find(allowed.begin(), allowed.end(), finding.rule) != allowed.end();
    (waived ? verdict.waived : verdict.findings).push_back(finding);
  }
  std::sort(verdict.findings.begin(), verdict.findings.end(), [](auto& a, auto& b) {
    return std::tie(b.severity, a.at, a.rule) < std::tie(a.severity, b.at, b.rule);
  });
  verdict.margins = closing.margins();
  verdict.strict = setup_.strict;
  return verdict;
}

std::unique_ptr<Device> make_device(const Setup& setup) {
  setup.glass();  // which checks its option
  return setup.family().make(setup);
}

}  // namespace lcdsim
