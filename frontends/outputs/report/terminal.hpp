#pragma once

#include <lcdsim/frontends/core/session/outcome.hpp>

namespace lcdsim::report {

struct TerminalStyle {
  bool colour = false;
  bool all_margins = false;

  /// Colour if standard output is a terminal and NO_COLOR is not set.
  static TerminalStyle for_standard_output();
};

/// `text` in an ANSI style, such as "1;31", if the style has colour.
std::string styled(const TerminalStyle& style, std::string_view code, std::string_view text);

/// The screen, the findings and a verdict.
std::string terminal_report(const Outcome& outcome, const TerminalStyle& style);
/// Only the screen, as text in a box.
std::string screen_report(const Device& device, const TerminalStyle& style);
/// Only the findings and failures.
std::string problems_report(const Outcome& outcome, const TerminalStyle& style);
/// A finding with its parts, marked if the scenario expects it.
using lcdsim::to_string;
std::string to_string(const Finding& finding, const Outcome& outcome);
/// "st7066u-16x2 (parallel, 5 V)", with whatever else is not as usual.
std::string conditions(const Setup& setup);
/// "wiring: RS=D0 E=D1; tied low: RW", or nothing if lcdsim drives the pins itself.
std::string wiring_of(const Outcome& outcome);
/// "2 errors, 1 warning"; findings with one cause count once.
std::string tally(const Outcome& outcome);

/// The margins, the tightest in proportion to its limit first.
std::vector<Margin> by_tightness(std::vector<Margin> margins);
/// "st7066u.tPW 139 ns against 140 ns"
std::string to_string(const Margin& margin);

}  // namespace lcdsim::report
