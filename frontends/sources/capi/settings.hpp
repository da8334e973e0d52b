#pragma once

#include <lcdsim/frontends/outputs/report/outputs.hpp>

namespace lcdsim::capi {

/// The settings that are about the run, and not the display.
struct Settings {
  std::optional<Time> call_cost, code_time, duration, time_limit;
  std::optional<std::size_t> history_budget;
  report::OutputPaths outputs;
  bool live = false, pauses_on_error = false, prints_report = false;

  /// `text` may be null. The other settings go to `set_other`. Throws InputError.
  Settings(const char* text,
           const std::function<void(const std::string&, const std::string&)>& set_other);
};

}  // namespace lcdsim::capi
