#include "replay.hpp"

#include <lcdsim/models/core/routines.hpp>

namespace lcdsim::capture {

void replay(Reader& reader, const Request& request, Session& session) {
  Host& host = session.host();
  Routing routing(reader, host.setup().port(), request.pins);
  if (!routing.missing.empty()) routing = complete(routing, reader, request, session);
  session.outcome.note_ties(routing.ties);
  for (std::size_t index = 0; index < routing.routes.size(); ++index) {
    for (const Pin pin : routing.routes[index].list())
      session.outcome.wiring[pin] = reader.channels[index].name;
  }
  if (request.after_init) initialise(host, !routing.captured.has(Pin::DB0));

  Time start = host.driver().now();
  if (start > 0_ps) {
    // Whole seconds keep the report's times easy to find in the capture.
    const Time ready = std::max(start, host.look().ready_for(Register::Command, 0));
    start = std::chrono::ceil<std::chrono::seconds>(ready + 200_ms);
    session.outcome.input_notes.push_back(
        fmt::format("the capture starts at {} of the run", timestamp(start)));
  }
  host.link().send(Recording{reader.resolution, routing.captured});
  EdgeSink sink(host.link(), start, routing.ties);
  sink.on_sent = [&] { session.keep_pace(sink.end()); };
  reader.read(routing.routes, sink);
  sink.flush();
  host.driver().resume(sink.end(), host.link().look(sink.end()).host_levels());

  Outcome& outcome = session.outcome;
  outcome.input_notes.insert(outcome.input_notes.end(), reader.notes.begin(), reader.notes.end());
  outcome.input_warnings.insert(outcome.input_warnings.end(), reader.warnings.begin(),
                                reader.warnings.end());
  const Verdict verdict = host.look().verdict();
  const auto display_off = fmt::format("{}.display-off", host.setup().family().name);
  if (start == 0_ps && verdict.finding(display_off) != nullptr) {
    outcome.input_notes.emplace_back(
        "if the capture starts after the display was initialised, give --after-init");
  }
}

}  // namespace lcdsim::capture
