#pragma once

#include <map>

#include <lcdsim/frontends/bench/session.hpp>

#include "result.hpp"
#include "writers.hpp"

namespace lcdsim {

enum class Output : std::uint8_t { Json, Junit, Html, Vcd, Log, Png, Dots, Record };
using OutputPaths = std::map<Output, std::string>;

/// Any output but Vcd and Log, which have writers. Html and Record need the history.
std::string contents_of(Output kind, const Outcome& outcome, const History* history);

/// The files that one run writes. They are opened first, so that a bad path shows before the run.
class Outputs {
 public:
  /// `keep_history` is for a viewer, or for a report that someone else writes.
  Outputs(const OutputPaths& paths, bool keep_history, Session& session);

  /// Returns the link that the session is to use.
  DisplayLink& connect(DisplayLink& link);
  void write(const Outcome& outcome);
  /// Null unless it is kept.
  History* history() { return history_.get(); }

 private:
  std::map<Output, OutputFile> files_;
  std::optional<VcdWriter> vcd_;
  std::optional<LogWriter> log_;
  std::unique_ptr<History> history_;
};

}  // namespace lcdsim
