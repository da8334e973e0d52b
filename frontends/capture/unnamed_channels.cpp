#include <filesystem>
#include <set>

#include <lcdsim/frontends/wiring/wiring.hpp>

#include "replay.hpp"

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

wiring::Trace trace_of(Reader& reader) {
  wiring::Trace trace;
  trace.resolution = reader.resolution;
  std::vector<PinSet> routes;
  std::set<std::size_t> signals;
  for (const Channel& channel : reader.channels) {
    const bool is_alias = !signals.insert(channel.signal).second;
    routes.emplace_back(is_alias ? 0 : wiring::only(static_cast<wiring::Channel>(routes.size())));
    trace.channels.push_back(channel.name == "0" || channel.name == "1" ? "ch" + channel.name
                                                                        : channel.name);
  }
  Recorder recorder(trace);
  EdgeSink sink(recorder, 0_ps, {});
  try {
    reader.read(routes, sink);
    sink.flush();
  } catch (const Recorder::Full&) {
    // The rest is not needed.
  }
  return trace;
}

}  // namespace

Routing complete(const Routing& named, const Reader& reader, const Request& request,
                 Session& session) {
  const Setup& setup = session.host().setup();
  const Port port = setup.port();
  const auto lacking = [&](const std::string& more) {
    return InputError(
        "{}: no channel for {} of the {} bus{}; the channels are {}. Name one with --pin "
        "{}=CHANNEL, or choose another --bus",
        reader.name, to_string(named.missing), port.bus.name, more, list_channels(reader),
        to_string(named.missing.list().back()));
  };
  std::error_code ignored;
  if (!request.works_out_wiring || !std::filesystem::is_regular_file(request.path, ignored) ||
      reader.channels.size() > wiring::max_channels)
    throw lacking("");

  const wiring::Trace trace = trace_of(*open(request.path, request.hints));
  wiring::Known known{{}, named.tied_by_user};
  for (std::size_t index = 0; index < named.routes.size(); ++index) {
    for (const Pin pin : named.routes[index].list())
      known.wired[pin] = static_cast<wiring::Channel>(index);
  }
  const wiring::Solution solution = work_out(trace, setup, known);
  if (solution.fits.size() > 1)
    throw InputError("{}: {}", reader.name, explain(solution, trace, known));
  if (!solution.is_unique()) throw lacking(", and " + explain(solution, trace, known));
  session.note_once("worked out", "the wiring was worked out from the traffic: " +
                                      as_options(solution.fits.front(), trace, known));

  Routing routing = named;
  for (const auto& [pin, channel] : solution.fits.front()) {
    routing.routes[channel] |= pin;
    routing.captured |= pin;
  }
  routing.ties = named.ties.only(port.pins - routing.captured);
  routing.missing = {};
  return routing;
}

}  // namespace lcdsim::capture
