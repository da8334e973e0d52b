#include "waveform.hpp"

namespace lcdsim::history {
namespace {

/// Changes before a finding that make its context.
constexpr std::size_t context_edges = 24;
constexpr std::size_t max_edges = 20'000;

/// The levels at `from`, and their changes up to `to`.
struct Changes : Observer {
  Changes(const History& history, Stretch wanted, Stretch whole)
      : end(std::min(wanted.to, whole.to)) {
    const Time from = std::max(wanted.from, whole.from);
    Player player(history);
    edges.push_back({from, player.seek(from).wire_levels()});
    // In parts, so that dense traffic ends it early.
    constexpr int parts = 64;
    for (int part = 1; part <= parts && edges.size() < max_edges; ++part)
      player.play_on(from + scaled(end - from, static_cast<double>(part) / parts), *this);
    if (edges.size() == max_edges) end = edges.back().at;
  }

  bool wants_wires() const override { return true; }
  void on_wires(Time at, const Levels& levels) override {
    if (edges.size() < max_edges) edges.push_back({at, levels});
  }

  std::vector<Edge> edges;
  Time end;
};

/// How far back the last few changes before `at` reach, in the same burst of activity.
Time context_before(const History& history, Time at, Stretch whole) {
  for (Time reach = 1_us; reach < 10_ms; reach *= 8) {
    const auto edges = Changes(history, {at - reach, at}, whole).edges;
    if (edges.size() > context_edges)
      return std::max(at - edges[edges.size() - context_edges].at, 1_ns);
    if (edges.size() > 3 && edges[1].at > at - reach / 8) return std::max(at - edges[1].at, 1_ns);
  }
  return 100_us;
}

Waveform::Trace trace_of(PinSet pins, const Port& port, const std::vector<Edge>& edges, Time end) {
  const Pin lowest = pins.list().front();
  const bool is_bus = pins != PinSet(lowest);
  Waveform::Trace trace{is_bus ? "DB" : to_string(lowest), {}};
  std::optional<Levels> shown;
  for (const Edge& edge : edges) {
    const Levels levels =
        (edge.levels | Levels{{}, {}, port.pulled_up & (Pin::SCL | Pin::SDA)}).only(pins);
    if (shown == levels) continue;
    shown = levels;
    if (!trace.segments.empty()) trace.segments.back().to = edge.at;
    Waveform::Segment segment{edge.at, end, levels[lowest], {}};
    if (is_bus)
      segment.level = !levels.unknown().empty() ? Level::Unknown
                      : levels.driven().empty() ? Level::Floating
                                                : Level::High;
    if (is_bus && segment.level == Level::High)
      segment.label = fmt::format("{:02X}", db0_17.gather(levels.ones()));
    trace.segments.push_back(segment);
  }
  return trace;
}

}  // namespace

Waveform::Waveform(const History& history, const Port& port, const Finding& finding) {
  const auto whole = history.whole_around(finding.at);
  if (!whole || finding.at < history.begin()) return;
  Time first = finding.at, last = finding.at;
  if (const auto& interval = finding.measurement) {
    const Time start = finding.at - interval->measured;
    measured = {std::min(start, finding.at), std::max(start, finding.at),
                "measured " + interval->text()};
    required = {
        start, start + interval->limit,
        (interval->is_maximum ? "at most " : "at least ") + to_string_rounded_up(interval->limit)};
    first = measured->from;
    last = std::max(measured->to, required->to);
  }
  const Time padding = last > first ? std::max((last - first) / 3, 20_ns)
                                    : context_before(history, finding.at, *whole);
  from = first - padding;
  to = last + (last > first ? padding : padding / 3);

  const Changes changes(history, {from, to}, *whole);
  const std::vector<Edge>& edges = changes.edges;
  PinSet used;
  for (const Edge& edge : edges) used |= edge.levels.driven();
  PinSet moving;
  for (const Edge& edge : edges)
    moving |= (edge.levels.low ^ edges.front().levels.low) |
              (edge.levels.high ^ edges.front().levels.high);
  const PinSet shown = port.pins & (port.needed | moving | (used & (Pin::CS | Pin::RW)));
  for (const Pin pin : (shown - db0_17.pins()).list())
    traces.push_back(trace_of(pin, port, edges, changes.end));
  if (shown.any_of(db0_17.pins()))
    traces.push_back(trace_of(port.pins & db0_17.pins(), port, edges, changes.end));
}

}  // namespace lcdsim::history
