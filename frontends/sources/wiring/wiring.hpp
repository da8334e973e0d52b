#pragma once

#include <map>
#include <vector>

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/models/core/setup.hpp>

namespace lcdsim::wiring {

/// An index into Trace::channels.
using Channel = int;
/// A bit for each channel.
using Channels = std::uint64_t;

constexpr Channel no_channel = -1;
constexpr int max_channels = 64;
/// More add nothing but time.
constexpr std::size_t max_samples = 30'000;

constexpr Channels only(Channel channel) {
  return channel == no_channel ? 0 : Channels{1} << channel;
}
constexpr bool has(Channels channels, Channel channel) { return (channels & only(channel)) != 0; }

/// The start of a run, on lines of which nobody has said what they are.
struct Trace {
  /// A channel that is neither high nor low floats.
  struct Sample {
    Time at;
    Channels high, low;
  };

  Names channels;
  std::vector<Sample> samples;
  Time resolution{};

  bool is_full() const { return samples.size() >= max_samples; }
};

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
