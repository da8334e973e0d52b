#include "replay.hpp"

#include <algorithm>
#include <set>

#include <lcdsim/models/core/routines.hpp>

#include "routing.hpp"
#include "sample_grid.hpp"

namespace lcdsim::capture {
namespace {

constexpr std::size_t max_times_for_a_grid = 4096;
constexpr std::size_t max_unused_listed = 6;

Routing route(const Reader& reader, const Request& request, Session& session) {
  const Port port = session.host().setup().port();
  if (reader.is_decoded && port.bus.protocol != Protocol::I2c) {
    throw InputError("{}: is a table of decoded I2C, but the bus is {}; choose another --bus",
                     reader.name, port.bus.name);
  }
  Routing routing = complete(Routing(reader, port, request.pins), reader, request, session);
  session.outcome.note_ties(routing.ties(port));
  for (std::size_t index = 0; index < routing.routes.size(); ++index) {
    for (const Pin pin : routing.routes[index].list())
      session.outcome.wiring[pin] = label_of(reader, index);
  }
  return routing;
}

/// Names the channels that could be a pin which was tied for want of one.
void note_unused(const Reader& reader, const Routing& routing, const Port& port, Names& notes) {
  const PinSet tied = routing.tied_for_want(port);
  std::set<std::string> scopes;
  std::set<std::size_t> signals;
  for (std::size_t index = 0; index < reader.channels.size(); ++index) {
    if (routing.routes[index].empty()) continue;
    scopes.insert(reader.channels[index].scope);
    signals.insert(reader.channels[index].signal);
  }
  Names unused;
  for (std::size_t index = 0; index < reader.channels.size(); ++index) {
    const Channel& channel = reader.channels[index];
    // Bits of a vector are a design's counters and data, and a name with a meaning lost to another.
    if (channel.toggles && scopes.count(channel.scope) > 0 &&
        channel.name.find('[') == std::string::npos && unused.size() <= max_unused_listed &&
        (has_default_name(channel) || !harness::pin_meant_by(channel.name, port)) &&
        signals.insert(channel.signal).second)
      unused.push_back(quote(label_of(reader, index)));
  }
  if (tied.empty() || unused.empty()) return;
  if (unused.size() > max_unused_listed) unused.back() = "others";
  notes.push_back(fmt::format(
      "{} {} no pin, while {} {} tied for want of a channel; connect one with --pin {}=CHANNEL",
      listed(unused), unused.size() == 1 ? "toggles but feeds" : "toggle but feed",
      to_string(tied, "and"), tied.list().size() == 1 ? "is" : "are",
      to_string(tied.list().front())));
}

/// An analyser's VCD need not say that it is sampled, and then has errors that sampling explains.
void note_grid(const std::vector<Time>& times, Time tick, const Verdict& verdict, Names& notes) {
  const auto is_near_miss = [&](const Finding& finding, Time period) {
    return verdict.fails(finding) && finding.measurement && -finding.measurement->slack() < period;
  };
  const auto has_near_miss = [&](Time period) {
    return std::any_of(verdict.findings.begin(), verdict.findings.end(),
                       [&](const Finding& finding) { return is_near_miss(finding, period); });
  };
  if (!has_near_miss(forever)) return;
  const Frequency rate = SampleGrid(times, tick).infer_rate();
  if (rate.period() <= tick || !has_near_miss(rate.period())) return;
  notes.push_back(fmt::format(
      "the times were taken as exact, but lie on a grid of {}; if an analyser sampled them, give "
      "its rate, as in --sample-rate {:g}MHz",
      to_string_rounded_up(rate.period()), rate.hertz / 1e6));
}

/// Datasheets measure between the thresholds, which makes an interval shorter by up to an edge.
void note_slow_edges(Time slowest, const Verdict& before, const Verdict& verdict, Names& notes) {
  Names close;
  for (const auto& [rule, worst, count] : verdict.margins) {
    // The steps before the capture have ideal edges.
    const Margin* const earlier = before.margin(rule);
    if (earlier != nullptr && earlier->worst.measured == worst.measured) continue;
    if (worst.slack() >= 0_ps && worst.slack() < slowest) close.push_back(rule);
  }
  if (close.empty()) return;
  notes.push_back(fmt::format(
      "intervals were measured between the middles of edges that take up to {}, which is more "
      "than the margin of {}",
      to_string(slowest), listed(close)));
}

void note_jitter(Time sample, Time resolution, const Verdict& verdict, Names& notes) {
  const auto is_undecided = [](const Finding& finding) { return finding.undecided; };
  if (resolution == sample ||
      std::none_of(verdict.findings.begin(), verdict.findings.end(), is_undecided))
    return;
  notes.push_back(fmt::format("noise moves the edges, so samples {} apart count as {} apart",
                              to_string_rounded_up(sample), to_string_rounded_up(resolution)));
}

}  // namespace

OptionTable<Request> options() {
  using O = OptionSpec;
  static constexpr OptionRow<Request> table[] = {
      {{"pin", O::Map, "PIN=CHANNEL", "connect a display pin to a channel, or tie it to 0 or 1",
        O::Anywhere, "pins"},
       store_in<&Request::pins>},
      {{"sample-rate", O::Text, "RATE", "such as 24MHz, if the file does not say"},
       [](auto& r, auto& v) { r.hints.sample_rate = parse_frequency(v.text); }},
      {{"time-unit", O::Text, "TIME", "such as 1us, if the file does not say"},
       [](auto& r, auto& v) { r.hints.time_unit = parse_time(v.text); }},
      {{"after-init", O::Flag, "", "the capture starts after the display was initialised"},
       store_in<&Request::after_init>}};
  return table;
}

void replay(Reader& reader, const Request& request, Session& session) {
  Host& host = session.host();
  const Port port = host.setup().port();
  const Routing routing = route(reader, request, session);
  if (request.after_init) initialise(host, !routing.captured.has(Pin::DB0));

  Names& notes = session.outcome.input_notes;
  Time start = host.driver().now();
  if (start > 0_ps) {
    // Whole seconds keep the report's times easy to find in the capture.
    const Time ready = std::max(start, host.look().ready_for(Register::Command, 0));
    start = std::chrono::ceil<std::chrono::seconds>(ready + 200_ms);
    notes.push_back(fmt::format("the capture starts at {} of the run", timestamp(start)));
  }
  const Verdict before = reader.has_volts && start > 0_ps ? host.look().verdict() : Verdict();
  Recording recording{reader.resolution, routing.captured, reader.is_decoded};
  std::vector<Time> times;
  EdgeSink sink(host.link(), start, routing.ties(port));
  Comparators comparators(host.setup());
  sink.comparators = &comparators;
  sink.on_start = [&] {
    recording.resolution += comparators.jitter();
    host.link().send(recording);
  };
  sink.on_gap = [&](Time end) {
    recording.resumes_at = end;
    host.link().send(recording);
  };
  sink.on_sent = [&](Span<Edge> edges) {
    for (std::size_t index = 0; index < edges.size() && times.size() < max_times_for_a_grid;
         ++index)
      times.push_back(edges[index].at);
    session.keep_pace(sink.end());
  };
  reader.read(routing.routes, sink);
  sink.flush();
  host.driver().resume(sink.end(), host.link().look(sink.end()).host_levels());

  Names& warnings = session.outcome.input_warnings;
  warnings.insert(warnings.end(), reader.warnings.begin(), reader.warnings.end());
  notes.insert(notes.end(), reader.notes.begin(), reader.notes.end());
  note_unused(reader, routing, port, notes);
  const Verdict verdict = host.look().verdict();
  if (reader.has_volts) {
    session.mcu_checker().set_resolution(reader.resolution);
    comparators.judge(host.look(), start, session.mcu_checker());
    note_jitter(reader.resolution, recording.resolution, verdict, notes);
    note_slow_edges(comparators.slowest_edge(), before, verdict, notes);
  }
  if (reader.tick > 0_ps) note_grid(times, reader.tick, verdict, notes);
  const auto display_off = fmt::format("{}.display-off", host.setup().family().name);
  if (start == 0_ps && verdict.finding(display_off) != nullptr)
    notes.emplace_back(
        "if the capture starts after the display was initialised, give --after-init");
}

}  // namespace lcdsim::capture
