// Finds the strobe, the register select and the order of the data lines of a parallel bus.

#include <bitset>
#include <cmath>

#include "search.hpp"

namespace lcdsim::wiring {
namespace {

/// The samples just before a strobe ends.
using Pulses = std::vector<std::size_t>;

constexpr std::size_t min_pulses = 6, max_pulses = 1500, max_words = 120;
constexpr std::size_t narrow_beam = 6, wide_beam = 150;
/// Layouts times channels times the beam, for about 50 ms.
constexpr std::size_t effort = 60'000;
constexpr double cost_of_a_mispair = 1, worth_of_a_select = 3;

enum class Cut : std::uint8_t { Bytes, Nibbles, NibblesButFirst };

/// A guess at everything but the data lines.
struct Layout {
  Map map;
  std::shared_ptr<const Pulses> pulses;
  Channel address, gate;  ///< pulses are reads, or for another chip, while the gate is high
  Cut cut;
  Channels restless = 0;
  bool is_gate_guessed = false;
  double score = 0;
};

Pulses pulses_of(const Search& search, Channel strobe) {
  const auto& samples = search.trace().samples;
  const bool ends_falling = search.port().bus.protocol == Protocol::M6800;
  Pulses pulses;
  for (std::size_t index = 0; index + 1 < samples.size() && pulses.size() < max_pulses; ++index) {
    const Trace::Sample &before = samples[index], &after = samples[index + 1];
    if (has(ends_falling ? before.high & after.low : before.low & after.high, strobe))
      pulses.push_back(index);
  }
  return pulses;
}

/// The channels that are too busy between the pulses to be data for them.
Channels restless_between(const Search& search, const Pulses& pulses) {
  const auto& samples = search.trace().samples;
  std::array<std::size_t, max_channels> busy_gaps{};
  for (std::size_t gap = 1; gap < pulses.size(); ++gap) {
    Channels rose = 0, rose_again = 0;
    for (std::size_t index = pulses[gap - 1]; index < pulses[gap]; ++index) {
      const Channels rising = samples[index].low & samples[index + 1].high;
      rose_again |= rose & rising;
      rose |= rising;
    }
    for (Channel channel = 0; channel < max_channels; ++channel)
      busy_gaps[channel] += has(rose_again, channel) ? 1 : 0;
  }
  Channels restless = 0;
  for (Channel channel = 0; channel < max_channels; ++channel)
    restless |= 3 * busy_gaps[channel] > pulses.size() ? only(channel) : 0;
  return restless;
}

/// R/W gives itself away by being high just when the host has let go of the data lines.
Channel read_line_of(const Search& search, const Pulses& pulses) {
  constexpr std::size_t min_data_lines = 4;
  for (const Channel channel : search.candidates(Pin::RW)) {
    std::size_t reads = 0;
    bool is_plausible = true;
    Channels in_last_write = 0;
    // Pins may still be being set up at the first pulse, and others of the board at any time.
    for (std::size_t pulse = 1; pulse < pulses.size() && is_plausible; ++pulse) {
      const Trace::Sample& sample = search.trace().samples[pulses[pulse]];
      const Channels driven = sample.high | sample.low;
      const bool is_read = has(sample.high, channel),
                 has_let_go =
                     std::bitset<max_channels>(in_last_write & ~driven).count() >= min_data_lines;
      is_plausible = in_last_write == 0 || is_read == has_let_go;
      reads += is_read && has_let_go ? 1 : 0;
      if (!is_read) in_last_write = driven;
    }
    if (is_plausible && reads > 1 && reads + min_pulses < pulses.size()) return channel;
  }
  return no_channel;
}

/// An analyser cannot see the host let go. There R/W may be any line that rises for a few pulses at
/// a time, again and again, and nearly always for the status register.
std::vector<Channel> polling_lines_of(const Search& search, const Pulses& pulses, Channel address) {
  constexpr int min_polls = 3;
  const auto& samples = search.trace().samples;
  const auto driven = [](const Trace::Sample& sample) { return sample.high | sample.low; };
  std::vector<Channel> lines;
  if (driven(samples.front()) != driven(samples.back())) return lines;
  for (const Channel channel : search.candidates(Pin::RW)) {
    int polls = 0, status_reads = 0, data_reads = 0, commands = 0;
    bool was_read = false;
    for (const std::size_t index : pulses) {
      const bool is_read = has(samples[index].high, channel);
      const bool is_data = has(samples[index].high, address);
      polls += is_read && !was_read ? 1 : 0;
      if (is_read) ++(is_data ? data_reads : status_reads);
      commands += !is_read && !is_data ? 1 : 0;
      was_read = is_read;
    }
    if (address != no_channel && polls >= min_polls && commands >= min_polls &&
        status_reads >= 10 * data_reads)
      lines.push_back(channel);
  }
  return lines;
}

Pulses writes_of(const Search& search, const Layout& layout) {
  Pulses writes;
  std::copy_if(
      layout.pulses->begin(), layout.pulses->end(), std::back_inserter(writes),
      [&](std::size_t index) { return !has(search.trace().samples[index].high, layout.gate); });
  return writes;
}

/// Finds the order of the data lines, from the top one down, keeping only the likeliest few orders
/// at each line.
class DataLines {
 public:
  explicit DataLines(const Search& search)
      : search_(search), pins_(search.vocabulary().lines.list()) {
    std::reverse(pins_.begin(), pins_.end());
    for (int known = 1; known <= 8; ++known) {
      const auto top = static_cast<std::uint8_t>(0xFF00 >> known);
      bytes_.push_back(scores_for(top));
      if (known <= 4) nibbles_.push_back(scores_for(top | top >> 4));
    }
  }

  /// Lines that the layout has already stay as they are.
  std::vector<Fit> assign(const Layout& layout, std::size_t beam) const {
    double cost = layout.is_gate_guessed ? cost_of_a_gate : 0;
    const std::vector<Word> words = words_of(layout, cost);
    if (std::all_of(words.begin(), words.end(), [](const Word& word) { return word.is_data; }))
      return {};
    const auto& tables = layout.cut == Cut::Bytes ? bytes_ : nibbles_;

    const std::vector<float> biases = biases_of(words, layout.cut);
    std::vector<Order> orders = {{{}, channels_of(layout.map) | layout.restless, {}, 0, 0}};
    for (std::size_t line = 0; line < tables.size(); ++line) {
      const auto given = layout.map.find(pins_[line]);
      std::vector<Order> longer;
      for (const Channel channel : given != layout.map.end() ? std::vector{given->second}
                                                             : search_.candidates(pins_[line])) {
        for (const Order& order : orders) {
          if (given == layout.map.end() && has(order.used, channel)) continue;
          longer.emplace_back(extended(order, line, channel, words, tables[line])).bias +=
              biases[channel];
        }
      }
      const auto kept = longer.begin() + static_cast<std::ptrdiff_t>(std::min(beam, longer.size()));
      std::partial_sort(longer.begin(), kept, longer.end(),
                        [](auto& a, auto& b) { return a.score - a.bias > b.score - b.bias; });
      orders.assign(longer.begin(), kept);
    }

    std::vector<Fit> fits;
    for (const Order& order : orders) {
      Fit& fit = fits.emplace_back(
          Fit{layout.map, order.score - (order.bias - orders.front().bias) - cost});
      for (std::size_t line = 0; line < tables.size(); ++line)
        fit.map[pins_[line]] = order.channels[line];
    }
    return fits;
  }

 private:
  struct Word {
    Channels first, second;  ///< the second is for a low nibble
    bool is_data;
    int followers = 0;  ///< data words after a command

    bool operator==(const Word& other) const {
      return first == other.first && second == other.second;
    }
  };
  struct Order {
    std::array<Channel, 8> channels;
    Channels used;
    std::array<std::uint8_t, max_words> bytes;  ///< as far as they are known
    float score, bias;
  };
  struct Scores {
    std::array<float, 256> data;
    std::array<std::array<float, 256>, Vocabulary::max_parameters + 1> commands;  ///< by followers
  };

  Scores scores_for(std::uint8_t mask) const {
    Scores scores{search_.scores(true, mask), {}};
    for (int followers = 0; followers <= Vocabulary::max_parameters; ++followers)
      scores.commands[followers] = search_.scores(false, mask, followers);
    return scores;
  }

  /// Each word once, so that a loop does not outweigh the start-up.
  std::vector<Word> words_of(const Layout& layout, double& cost) const {
    const Pulses writes = writes_of(search_, layout);
    const std::size_t step = layout.cut == Cut::Bytes ? 1 : 2;
    const auto high = [&](std::size_t pulse) {
      return search_.trace().samples[writes[pulse]].high;
    };
    std::vector<Word> words;
    for (std::size_t pulse = layout.cut == Cut::NibblesButFirst ? 1 : 0;
         pulse + step <= writes.size() && words.size() < max_words; pulse += step) {
      Word word{high(pulse), step == 2 ? high(pulse + 1) : 0, has(high(pulse), layout.address)};
      if (std::find(words.begin(), words.end(), word) != words.end()) continue;
      for (std::size_t next = pulse + step;
           next < writes.size() && has(high(next), layout.address) &&
           word.followers < Vocabulary::max_parameters;
           next += step)
        ++word.followers;
      words.push_back(word);
      if (step == 2 && has(word.second, layout.address) != word.is_data) cost += cost_of_a_mispair;
    }
    return words;
  }

  /// What a channel gains just by being mostly high or mostly low. Without allowing for it, any
  /// idle pin would beat the data line whose bit is usually zero.
  std::vector<float> biases_of(const std::vector<Word>& words, Cut cut) const {
    std::vector<float> biases(std::min<std::size_t>(search_.trace().channels.size(), max_channels));
    for (Channel channel = 0; channel < static_cast<Channel>(biases.size()); ++channel) {
      std::array<std::array<int, 2>, 4> counts{};  // by kind of word and half, and by level
      for (const Word& word : words) {
        ++counts[word.is_data ? 1 : 0][has(word.first, channel) ? 1 : 0];
        if (cut != Cut::Bytes) ++counts[word.is_data ? 3 : 2][has(word.second, channel) ? 1 : 0];
      }
      for (const auto& [lows, highs] : counts) {
        for (const int count : {lows, highs})
          biases[channel] += count > 0 ? count * std::log(2.0F * count / (lows + highs)) : 0;
      }
    }
    return biases;
  }

  static Order extended(Order order, std::size_t line, Channel channel,
                        const std::vector<Word>& words, const Scores& scores) {
    order.channels[line] = channel;
    order.used |= only(channel);
    order.score = 0;
    for (std::size_t index = 0; index < words.size(); ++index) {
      const Word& word = words[index];
      std::uint8_t& byte = order.bytes[index];
      byte |= ((word.first >> channel & 1) << 7 | (word.second >> channel & 1) << 3) >> line;
      order.score += (word.is_data ? scores.data : scores.commands[word.followers])[byte];
    }
    return order;
  }

  const Search& search_;
  std::vector<Pin> pins_;
  std::vector<Scores> bytes_, nibbles_;  ///< by the number of lines that are known, less one
};

void keep_likeliest(std::vector<Layout>& layouts, const DataLines& lines, std::size_t channels,
                    std::size_t count) {
  const std::size_t beam =
      std::clamp(effort / (layouts.size() * channels + 1), narrow_beam, wide_beam);
  for (Layout& layout : layouts) {
    const std::vector<Fit> fits = lines.assign(layout, beam);
    layout.score = fits.empty() ? -1e9 : fits.front().score;
  }
  std::stable_sort(layouts.begin(), layouts.end(),
                   [](auto& a, auto& b) { return a.score > b.score; });
  layouts.erase(layouts.begin() + static_cast<std::ptrdiff_t>(std::min(count, layouts.size())),
                layouts.end());
}

/// RD is the line that is low only while the host has let go of the data lines.
void add_read_strobe(const Search& search, Map& map) {
  const auto& samples = search.trace().samples;
  const Channel data = map.at(search.vocabulary().lines.list().front());
  for (const Channel channel : search.candidates(Pin::RD)) {
    int reads = 0, others = 0;
    for (std::size_t index = 0; index + 1 < samples.size(); ++index) {
      if (has(samples[index].low & samples[index + 1].high, channel))
        ++(has(samples[index].low | samples[index].high, data) ? others : reads);
    }
    if (reads > 1 && others <= 1 && !has(channels_of(map), channel)) map[Pin::RD] = channel;
  }
}

/// Nothing in the traffic says which chip is on the left, so this adds both ways round.
void add_with_both_chips(const Search& search, const DataLines& lines, const Layout& layout,
                         const Fit& fit, std::vector<Fit>& fits) {
  const bool is_6800 = search.port().bus.protocol == Protocol::M6800;
  const Pin left = is_6800 ? Pin::E1 : Pin::CS1, right = is_6800 ? Pin::E2 : Pin::CS2;
  Fit shared = fit;
  shared.map.erase(left);
  shared.map.erase(right);
  const auto score_on = [&](Channel channel) {
    Layout other = layout;
    other.map = shared.map;
    other.pulses = std::make_shared<const Pulses>(pulses_of(search, channel));
    const std::vector<Fit> scored = lines.assign(other, 1);
    return scored.empty() ? 0 : scored.front().score;
  };
  const auto selects_all = [&](Channels pair) {
    return std::all_of(layout.pulses->begin() + 1, layout.pulses->end(), [&](std::size_t index) {
      return (search.trace().samples[index].low & pair) != 0;
    });
  };
  for (const Channel first : search.candidates(left)) {
    for (const Channel second : search.candidates(right)) {
      const Channels pair = only(first) | only(second);
      if (first == second || (channels_of(shared.map) & pair) != 0 ||
          (!is_6800 && !selects_all(pair)))
        continue;
      if (is_6800 && !has(pair, fit.map.at(fit.map.count(left) > 0 ? left : right))) continue;
      Fit both = shared;
      both.map.insert({{left, first}, {right, second}});
      if (is_6800) both.score = 2 * std::min(score_on(first), score_on(second));
      fits.push_back(both);
    }
  }
}

}  // namespace

std::vector<Fit> fit_parallel(const Search& search) {
  const Port& port = search.port();
  const bool is_6800 = port.bus.protocol == Protocol::M6800, has_two_chips = port.bus.chips == 2;
  const Pin strobe = !is_6800                   ? Pin::WR
                     : !has_two_chips           ? Pin::E
                     : search.is_known(Pin::E2) ? Pin::E2
                                                : Pin::E1;
  const Pin gate = is_6800 ? Pin::RW : Pin::CS;
  const auto address = search.address_pin();
  if (!address) return {};
  const DataLines lines(search);
  const std::size_t channels = search.trace().channels.size();

  // Each stage searches wider among fewer layouts.
  std::vector<Layout> layouts;
  for (const Channel clock : search.clock_candidates(strobe)) {
    const auto pulses = std::make_shared<const Pulses>(pulses_of(search, clock));
    const Channels restless = restless_between(search, *pulses);
    const Channel read_line = read_line_of(search, *pulses);
    // Until text is sent, nothing shows where the register select is.
    for (const Channel select : search.optional_candidates(*address)) {
      if (select == clock || (select == read_line && select != no_channel) ||
          pulses->size() < min_pulses)
        continue;
      std::vector<Channel> gates = {read_line};
      if (read_line == no_channel) {
        gates = polling_lines_of(search, *pulses, select);
        gates.push_back(no_channel);
      }
      for (const Cut cut : {Cut::Bytes, Cut::Nibbles, Cut::NibblesButFirst}) {
        if (cut != Cut::Bytes && !search.vocabulary().has_nibbles) continue;
        for (const Channel read_gate : gates) {
          layouts.push_back({{{strobe, clock}}, pulses, select, read_gate, cut, restless});
          if (read_gate != no_channel) layouts.back().map[Pin::RW] = read_gate;
          if (select != no_channel) layouts.back().map[*address] = select;
        }
      }
    }
  }
  keep_likeliest(layouts, lines, channels, 12);

  std::vector<Layout> gated;
  for (const Layout& layout : layouts) {
    for (const Channel channel :
         layout.gate != no_channel ? std::vector{no_channel} : search.optional_candidates(gate)) {
      if (has(channels_of(layout.map), channel)) continue;
      Layout& added = gated.emplace_back(layout);
      if (channel == no_channel) continue;
      added.map[gate] = added.gate = channel;
      added.is_gate_guessed = !search.is_known(gate);
    }
  }
  keep_likeliest(gated, lines, channels, 6);

  std::vector<Fit> fits;
  for (const Layout& layout : gated) {
    std::vector<Fit> found = lines.assign(layout, wide_beam);
    keep_best(found, 6);
    for (Fit& fit : found) {
      const Pulses writes = writes_of(search, layout);
      if (!is_6800) add_read_strobe(search, fit.map);
      // Polls can pass for commands, and so score as well without their R/W.
      for (const Channel line : polling_lines_of(search, *layout.pulses, layout.address)) {
        if (!has(channels_of(fit.map), line)) fit.map.emplace(Pin::RW, line);
      }
      search.add_select(fit.map, writes);
      // A select around every pulse would pass for the strobe, but leave the strobe unexplained.
      if (layout.gate == no_channel && fit.map.count(Pin::CS) > 0) fit.score += worth_of_a_select;
      search.add_reset(fit, writes);
      if (!has_two_chips) fits.push_back(fit);
      if (has_two_chips) add_with_both_chips(search, lines, layout, fit, fits);
    }
  }
  return fits;
}

}  // namespace lcdsim::wiring
