#pragma once

#include "pins.hpp"
#include "span.hpp"

namespace lcdsim {

/// One beat of a clock that is sampled as it rises.
struct ClockShape {
  Time period;
  Time low;    ///< from the falling edge to the rising edge
  Time setup;  ///< from the data change to the rising edge

  /// From the start of a beat to its rising edge.
  constexpr Time lead() const { return std::max(low, setup); }
  constexpr bool valid() const { return low > 0_ps && setup >= 0_ps && lead() < period; }
};

/// Words clocked out back to back: a short way to write the edges that for_each_edge() yields.
/// It starts from the host's present levels and ends on its last rising edge.
struct Burst {
  Time start;
  ClockShape shape;
  Pin clock;
  Lines data;  ///< {Pin::SDA, 1} for SPI, the data bus for a parallel port
  int beats;   ///< for each word, most significant first
  Span<std::uint32_t> words;

  Time word_time() const { return beats * shape.period; }
  Time end() const {
    return start + static_cast<std::int64_t>(words.size()) * word_time() - shape.period +
           shape.lead();
  }
  /// `count` words of this burst, from word `first` on.
  Burst part(std::size_t first, std::size_t count) const {
    Burst rest = *this;
    rest.start += static_cast<std::int64_t>(first) * word_time();
    rest.words = words.from(first).first(count);
    return rest;
  }
  Levels levels_at_end(const Levels& before) const {
    const PinSet pins = data.pins() | clock;
    return before.with(pins, Levels::driving(pins, data.spread(words.back()) | clock));
  }

  template <class Visit>
  void for_each_edge(Levels levels, Visit&& visit) const {
    const auto change = [&](Time at, PinSet pins, PinSet ones) {
      const Levels next = levels.with(pins, Levels::driving(pins, ones));
      if (next != levels) visit(Edge{at, levels = next});
    };
    Time rise = start + shape.lead();
    for (const std::uint32_t word : words) {
      for (int beat = beats - 1; beat >= 0; --beat, rise += shape.period) {
        const PinSet ones = data.spread(word >> (beat * data.width));
        if (shape.setup > shape.low) change(rise - shape.setup, data.pins(), ones);
        change(rise - shape.low, shape.setup == shape.low ? data.pins() | clock : clock, ones);
        if (shape.setup < shape.low && shape.setup > 0_ps) {
          change(rise - shape.setup, data.pins(), ones);
        }
        change(rise, data.pins() | clock, ones | clock);
      }
    }
  }
};

/// In SPI mode 2 each rising edge launches the bit after the one that it takes. Returns the words
/// that a burst with no setup time has to carry for that, once the first bit is on the line.
inline std::vector<std::uint32_t> one_bit_ahead(Span<std::uint32_t> words, int bits) {
  std::vector<std::uint32_t> ahead(words.size());
  for (std::size_t index = 0; index < words.size(); ++index) {
    const std::uint32_t next =
        index + 1 < words.size() ? words[index + 1] >> (bits - 1) : words[index];
    ahead[index] = words[index] << 1 | (next & 1);
  }
  return ahead;
}

}  // namespace lcdsim
