#pragma once

#include <algorithm>

#include <lcdsim/models/core/device.hpp>

#include "wiring.hpp"

namespace lcdsim::wiring {

/// A wiring, and how much likelier the traffic is under it than noise: a natural logarithm.
struct Fit {
  Map map;
  double score = 0;
  std::vector<Channel> resets = {};  ///< the lines that could be RESET
};

/// What the searches of all protocols work from.
class Search {
 public:
  Search(const Trace& trace, const Setup& setup, const Known& known);

  const Trace& trace() const { return trace_; }
  const Setup& setup() const { return setup_; }
  const Port& port() const { return port_; }
  const Vocabulary& vocabulary() const { return vocabulary_; }
  /// RS, A0 or D/C, if the bus has one.
  std::optional<Pin> address_pin() const;
  bool is_known(Pin pin) const { return known_.wired.count(pin) > 0; }

  /// The channels that `pin` could be on.
  std::vector<Channel> candidates(Pin pin) const;
  /// The same for a pin that may be tied, with no_channel first.
  std::vector<Channel> optional_candidates(Pin pin) const;
  /// The busiest few of the candidates.
  std::vector<Channel> clock_candidates(Pin pin) const;

  /// The score of a byte of which only the bits of `mask` are known. For a command, `followers`
  /// may say how many data bytes came after it.
  std::array<float, 256> scores(bool is_data, std::uint8_t mask = 0xFF,
                                std::optional<int> followers = {}) const;

  /// Adds the pins that carry no part of a word, given the samples just before the words are taken.
  void add_select(Map& map, const std::vector<std::size_t>& words) const;
  void add_reset(Fit& fit, const std::vector<std::size_t>& words) const;

  /// The display after the trace, under a wiring.
  std::unique_ptr<Device> try_out(const Map& map) const;

 private:
  std::vector<Channel> free_candidates(Pin pin, const Map& map) const;

  const Trace& trace_;
  const Setup& setup_;
  const Known& known_;
  Port port_;
  Vocabulary vocabulary_;
  std::array<int, max_channels> rises_{};
};

inline Channels channels_of(const Map& map) {
  Channels used = 0;
  for (const auto& [pin, channel] : map) used |= only(channel);
  return used;
}

inline void keep_best(std::vector<Fit>& fits, std::size_t count) {
  std::stable_sort(fits.begin(), fits.end(), [](auto& a, auto& b) { return a.score > b.score; });
  fits.resize(std::min(fits.size(), count));
}

/// A select that only throws traffic away has to earn its place by this much.
constexpr double cost_of_a_gate = 4;

std::vector<Fit> fit_parallel(const Search& search);
std::vector<Fit> fit_spi(const Search& search);
std::vector<Fit> fit_shift_register(const Search& search);
std::vector<Fit> fit_i2c(const Search& search);

}  // namespace lcdsim::wiring
