#pragma once

#include <map>

#include <lcdsim/models/core/setup.hpp>

#include "trace.hpp"

namespace lcdsim::wiring {

using Map = std::map<Pin, Channel>;

/// What the user has said already.
struct Known {
  Map wired;
  PinSet tied;
};

/// The wirings under which a trace makes sense to a display.
struct Solution {
  std::vector<Map> fits;             ///< the likeliest first, each with the known pins
  PinSet undecidable;                ///< needed, but the traffic cannot tell them apart
  bool is_certain = false;           ///< more of the trace would hardly change it
  std::vector<Channel> resets = {};  ///< the lines that could be RESET

  bool is_unique() const { return fits.size() == 1 && undecidable.empty(); }
};

Solution work_out(const Trace& trace, const Setup& setup, const Known& known);

/// For an 8080, SPI or I2C bus whose lines are all known, whatever its traffic means: adds RESET.
Solution complete(const Trace& trace, const Setup& setup, const Known& known);

/// "--pin RS=12 --pin E=11", without what was known.
std::string as_options(const Map& map, const Trace& trace, const Known& known);
/// The note for a solution with several `resets`.
std::string explain_resets(const Solution& solution, const Trace& trace);
/// Says why a solution is not unique, and what to do.
std::string explain(const Solution& solution, const Trace& trace, const Known& known);

}  // namespace lcdsim::wiring
