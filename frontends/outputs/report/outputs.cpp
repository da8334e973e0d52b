#include "outputs.hpp"

#include <lcdsim/frontends/core/files/png.hpp>
#include <lcdsim/frontends/outputs/history/player.hpp>
#include <lcdsim/frontends/outputs/render/photograph.hpp>

namespace lcdsim::report {
namespace {

/// Of the outputs that are made at the end.
std::string contents_of(Output kind, const Outcome& outcome, const history::History* history) {
  switch (kind) {
    case Output::Junit: {
      Result result = Result::of(outcome, nullptr);
      result.file = outcome.file;
      result.seconds = seconds_since(outcome.started);
      return junit_report({result});
    }
    case Output::Html:
      return html_report({Result::of(outcome, history)});
    case Output::Png:
      return encode_png(render::photograph(*outcome.device, history));
    case Output::Dots:
      return encode_png(outcome.device->dots());
    default:
      return json_report(outcome);
  }
}

/// Plays the traffic since the history's last gap for a writer.
void save_traffic(Output kind, const std::string& path, const history::History& history,
                  Time from) {
  history::Player player(history);
  const Device& device = player.start_at(from > history.begin() ? history.chapter_at(from) : 0);
  const auto play_into = [&](auto& writer) {
    player.play_on(history.end(), writer);
    writer.commit();
  };
  if (kind == Output::Log) {
    LogWriter writer(path);
    return play_into(writer);
  }
  VcdWriter writer(path);
  writer.follow(device);
  if (device.now() > 0_ps) writer.on_wires(device.now(), device.wire_levels());
  play_into(writer);
}

void write_to(Request& request, const OptionValue& file) {
  request.outputs[output_named(file.name)] = file.text;
}

void set_scan_window(Request& request, const OptionValue& given) {
  // A second of the oscillator takes about 20 MB.
  constexpr Time longest = 10_s;
  const std::size_t dots = given.text.find("..");
  const Tracer::Window window = dots == std::string::npos
                                    ? Tracer::Window{0_ps, parse_time(given.text)}
                                    : Tracer::Window{parse_time(given.text.substr(0, dots)),
                                                     parse_time(given.text.substr(dots + 2))};
  if (window.to <= window.from) throw InputError("{} ends before it has begun", quote(given.text));
  if (window.to - window.from > longest)
    throw InputError("{} is longer than {}, the limit", quote(given.text), to_string(longest));
  request.vcd_scan = window;
}

}  // namespace

OptionTable<Request> output_options() {
  using O = OptionSpec;
  static constexpr OptionRow<Request> table[] = {
      {{"json", O::OutputFile, "FILE", "the report; - is standard output"}, write_to},
      {{"junit", O::OutputFile, "FILE", "a report for CI"}, write_to},
      {{"html", O::OutputFile, "FILE",
        "one page with the findings, waveforms, pictures and margins"},
       write_to},
      {{"vcd", O::OutputFile, "FILE", "the pins and registers as a waveform"}, write_to},
      {{"log", O::OutputFile, "FILE", "the decoded traffic"}, write_to},
      {{"png", O::OutputFile, "FILE", "a realistic picture of the module"}, write_to},
      {{"dots", O::OutputFile, "FILE", "the final picture as a PNG, one pixel per dot"}, write_to},
      {{"record", O::OutputFile, "FILE", "the run as an animated GIF"}, write_to},
      {{"vcd-scan", O::Text, "[FROM..]TO",
        "add the oscillator and the drive signals to the waveform, or a TFT's scan line and RAM "
        "pointer"},
       set_scan_window},
      {{"live", O::Flag, "", "open the viewer at once, and run in real time"},
       store_in<&Request::live>},
      {{"pause-on-error", O::Flag, "", "as --live, and pause at the first error"},
       store_in<&Request::pauses_on_error>}};
  return table;
}

Output output_named(std::string_view name) {
  const auto files = output_options().first(static_cast<std::size_t>(Output::Record) + 1);
  return static_cast<Output>(&find_named(files, name, "format") - files.begin());
}

std::string_view name_of(Output kind) {
  return output_options()[static_cast<std::size_t>(kind)].name;
}

void save(Output kind, const std::string& path, Session& session, const history::History* history) {
  const Outcome& outcome = session.conclude();
  const bool follows_run = kind == Output::Record || kind == Output::Vcd || kind == Output::Log;
  const bool lags =
      kind == Output::Png && render::photograph_needs_history(outcome.device->setup());
  if (history == nullptr && (follows_run || lags || kind == Output::Html))
    throw InputError("this format needs the history, which is off");
  if (!follows_run) return write_file(path, contents_of(kind, outcome, history));

  const Time whole_from = history->whole_around(history->end()).value().from;
  if (whole_from > history->begin()) {
    session.note_once(
        "history",
        fmt::format(
            "the history was full, so a saved waveform or log starts at {}, and an animation "
            "has only stills before that; the settings vcd=, log= and record= have no limit",
            timestamp(whole_from)));
  }
  if (kind == Output::Record) return render::record(*history, path, session);
  save_traffic(kind, path, *history, whole_from);
}

Outputs::Outputs(const OutputPaths& paths, std::optional<Tracer::Window> vcd_scan,
                 std::size_t history_budget, Session& session)
    : session_(session) {
  if (vcd_scan && paths.count(Output::Vcd) == 0)
    throw InputError("vcd-scan needs vcd, the file to add it to");
  for (const auto& [kind, path] : paths) {
    if (kind == Output::Vcd) {
      session.add(vcd_.emplace(path, vcd_scan));
    } else if (kind == Output::Log) {
      session.add(log_.emplace(path));
    } else if (kind == Output::Record) {
      recorder_.emplace(path);
    } else {
      files_.try_emplace(kind, path);
    }
  }
  if (history_budget > 0) keep_history(history_budget);
}

void Outputs::keep_history(std::size_t budget) {
  session_.add(*(history_ = std::make_unique<history::History>(budget)));
}

DisplayLink& Outputs::connect(DisplayLink& link) {
  const bool lags =
      files_.count(Output::Png) > 0 && render::photograph_needs_history(link.look(0_ps).setup());
  if (!history_ && (lags || files_.count(Output::Html) > 0))
    keep_history(history::History::small_budget);
  if (vcd_) vcd_->follow(link.look(0_ps));
  if (recorder_) recorder_->connect(link);
  DisplayLink& filmed = recorder_ ? *recorder_ : link;
  if (!history_) return filmed;
  history_->connect(filmed);
  return *history_;
}

void Outputs::write() {
  if (recorder_) recorder_->finish(session_);
  if (vcd_ && vcd_->scan() && vcd_->scan()->from > session_.look().now())
    session_.note_once("scan", "the run ended before the time that vcd-scan gives");
  const Outcome& outcome = session_.conclude();
  for (auto& [kind, file] : files_) file.write(contents_of(kind, outcome, history_.get()));
  if (vcd_) session_.remove(&*vcd_);
  if (log_) session_.remove(&*log_);
  if (vcd_) vcd_->commit();
  if (log_) log_->commit();
  if (recorder_) recorder_->commit();
  for (auto& [kind, file] : files_) file.commit();
}

}  // namespace lcdsim::report
