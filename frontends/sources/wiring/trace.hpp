#pragma once

#include <vector>

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/buses/core/units.hpp>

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

}  // namespace lcdsim::wiring
