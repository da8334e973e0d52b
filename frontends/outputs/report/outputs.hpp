#pragma once

#include <map>

#include <lcdsim/frontends/outputs/render/recorder.hpp>

#include "log_writer.hpp"
#include "result.hpp"
#include "vcd_writer.hpp"

namespace lcdsim::report {

/// In the order of output_options().
enum class Output : std::uint8_t { Json, Junit, Html, Vcd, Log, Png, Dots, Record };
using OutputPaths = std::map<Output, std::string>;
/// Throws InputError.
Output output_named(std::string_view name);
std::string_view name_of(Output kind);

/// How the user wants to see a run.
struct Request {
  OutputPaths outputs;
  std::optional<Tracer::Window> vcd_scan;
  bool live = false, pauses_on_error = false;

  bool is_live() const { return live || pauses_on_error; }
};
OptionTable<Request> output_options();

/// Writes an output of a run as it is now. Those that follow a run come from the history, which
/// may be null.
void save(Output kind, const std::string& path, Session& session, const history::History* history);

/// The files that one run writes. They are opened first, so that a bad path shows before the run.
class Outputs {
 public:
  /// A `history_budget` is for a viewer, or for a report that someone else writes.
  Outputs(const OutputPaths& paths, std::optional<Tracer::Window> vcd_scan,
          std::size_t history_budget, Session& session);

  /// Returns the link that the session is to use.
  DisplayLink& connect(DisplayLink& link);
  bool has_files() const { return !files_.empty() || vcd_ || log_ || recorder_; }
  /// Concludes the session. What it does after that is in no file.
  void write();
  /// Null unless it is kept.
  history::History* history() { return history_.get(); }

 private:
  void keep_history(std::size_t budget);

  Session& session_;
  std::map<Output, OutputFile> files_;
  std::optional<VcdWriter> vcd_;
  std::optional<LogWriter> log_;
  std::optional<render::Recorder> recorder_;
  std::unique_ptr<history::History> history_;
};

}  // namespace lcdsim::report
