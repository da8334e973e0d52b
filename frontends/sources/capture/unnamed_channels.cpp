#include <filesystem>
#include <set>

#include <lcdsim/frontends/sources/wiring/wiring.hpp>

#include "routing.hpp"

namespace lcdsim::capture {
namespace {

/// Takes edges in which bit n of the levels is channel n.
class Recorder final : public Link {
 public:
  struct Full {};

  explicit Recorder(wiring::Trace& trace) : trace_(trace) {}

  void send(Span<Edge> edges) override {
    for (const auto& [at, levels] : edges)
      trace_.samples.push_back(
          {at, (levels.high - levels.low).bits(), (levels.low - levels.high).bits()});
    if (trace_.is_full()) throw Full();
  }
  void send(const Burst& /*burst*/) override { ensure(false, "a capture has no bursts"); }
  Levels sense(Time /*now*/, PinSet /*sampled*/) override { return {}; }

 private:
  wiring::Trace& trace_;
};

/// Only the channels that are `wanted` move in it.
wiring::Trace trace_of(Reader& reader, const std::vector<std::size_t>& wanted, const Setup& setup) {
  wiring::Trace trace;
  trace.resolution = reader.resolution;
  std::vector<PinSet> routes(reader.channels.size());
  for (const std::size_t index : wanted) {
    routes[index] = PinSet(wiring::only(static_cast<wiring::Channel>(trace.channels.size())));
    trace.channels.push_back(label_of(reader, index));
  }
  Recorder recorder(trace);
  EdgeSink sink(recorder, 0_ps, {});
  Comparators comparators(setup);
  sink.comparators = &comparators;
  try {
    reader.read(routes, sink);
    sink.flush();
  } catch (const Recorder::Full&) {
    // The rest is not needed.
  }
  return trace;
}

/// The channels that are in use, and those that could be; of aliases, only one.
std::vector<std::size_t> channels_to_try(const Routing& named, const Reader& reader,
                                         bool any_name) {
  std::vector<std::size_t> list;
  std::set<std::size_t> signals;
  for (const bool in_use : {true, false}) {
    for (std::size_t index = 0; index < reader.channels.size(); ++index) {
      const Channel& channel = reader.channels[index];
      const bool is_wanted =
          in_use ? !named.routes[index].empty() : any_name || has_default_name(channel);
      if (is_wanted && (signals.insert(channel.signal).second || in_use)) list.push_back(index);
    }
  }
  return list;
}

/// One search for the pins that a routing lacks.
struct Attempt {
  Routing routing;
  wiring::Known known;
  wiring::Solution solution;

  Attempt(Routing given, const std::vector<std::size_t>& channels, const wiring::Trace& trace,
          const Setup& setup)
      : routing(std::move(given)), known{{}, routing.tied_by_user.driven()} {
    for (std::size_t index = 0; index < channels.size(); ++index) {
      for (const Pin pin : routing.routes[channels[index]].list())
        known.wired[pin] = static_cast<wiring::Channel>(index);
    }
    solution = work_out(trace, setup, known);
    if (!solution.is_unique()) return;
    for (const auto& [pin, channel] : solution.fits.front())
      routing.connect(pin, channels[channel]);
  }
};

}  // namespace

Routing complete(const Routing& named, const Reader& reader, const Request& request,
                 Session& session) {
  const Setup& setup = session.host().setup();
  const Port port = setup.port();
  const PinSet missing = named.missing(port);
  const auto lacking = [&](const std::string& more) {
    return InputError(
        "{}: no channel for {} of the {} bus{}; the channels are {}. Name one with --pin "
        "{}=CHANNEL, or choose another --bus",
        reader.name, to_string(missing), port.bus.name, more, list_channels(reader),
        to_string(missing.list().back()));
  };
  const auto channels = channels_to_try(named, reader, !missing.empty());
  std::error_code ignored;
  const bool can_try = request.works_out_wiring && request.path != "-" &&
                       std::filesystem::is_regular_file(request.path, ignored) &&
                       channels.size() <= wiring::max_channels;
  const bool may_find_more = !named.tied_for_want(port).empty() && !channels.empty() &&
                             named.routes[channels.back()].empty();
  if (missing.empty() && !(can_try && may_find_more)) return named;
  if (!can_try) throw lacking("");

  const wiring::Trace trace = trace_of(*open(request.path, request.hints), channels, setup);
  Attempt attempt(named, channels, trace, setup);
  if (!missing.empty() && !attempt.solution.is_unique() && !named.guessed.empty()) {
    Routing doubting = named;
    doubting.disconnect(named.guessed);
    Attempt second(doubting, channels, trace, setup);
    if (!second.solution.fits.empty()) attempt = std::move(second);
  }
  const auto& [routing, known, solution] = attempt;
  if (solution.is_unique() && solution.resets.size() > 1)
    session.note_once("reset", explain_resets(solution, trace));
  if (missing.empty() && routing.captured == named.captured) return named;
  if (solution.fits.size() > 1)
    throw InputError("{}: {}", reader.name, explain(solution, trace, known));
  if (!solution.is_unique()) throw lacking(", and " + explain(solution, trace, known));
  session.note_once("worked out", "the wiring was detected from the traffic: " +
                                      as_options(solution.fits.front(), trace, known));
  return routing;
}

}  // namespace lcdsim::capture
