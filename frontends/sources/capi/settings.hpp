#pragma once

#include <lcdsim/frontends/outputs/report/outputs.hpp>

namespace lcdsim::capi {

/// The NAME=VALUE pairs that a display is opened with.
struct Settings : report::Request {
  /// `text` may be null. Later pairs win. Throws InputError.
  Settings& add(const char* text, std::string_view place = "");
  Settings& add_environment() { return add(std::getenv("LCDSIM_SETTINGS"), "LCDSIM_SETTINGS: "); }
  void apply_to(Setup& setup) const;

  std::optional<Time> call_cost, code_time, duration, time_limit;
  std::optional<Voltage> board_supply;
  std::optional<std::size_t> history_budget;
  bool prints_report = false;
  OptionValues of_the_display;  ///< all the others
};

}  // namespace lcdsim::capi
