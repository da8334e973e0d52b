// Finds the lines of SPI, of a shift register and of I2C.

#include <bitset>

#include <lcdsim/buses/checks/bus_rules.hpp>

#include "search.hpp"

namespace lcdsim::wiring {
namespace {

constexpr std::size_t min_words = 4, max_serial_words = 300;
/// For traffic whose shape alone shows what it is.
constexpr double structural_score = 20;

/// The clocks of SPI, cut into words.
struct Framing {
  std::vector<std::array<Channels, 9>> words;  ///< the high channels at each bit
  std::vector<std::size_t> starts;             ///< the sample before each word's first rise
  int broken_words = 0;
};

Framing frame(const Trace& trace, Channel clock, Channel gate, int bits, int skipped) {
  Framing framing;
  std::array<Channels, 9> word{};
  std::size_t start = 0;
  int count = -skipped;
  for (std::size_t index = 0;
       index + 1 < trace.samples.size() && framing.words.size() < max_serial_words; ++index) {
    const Trace::Sample &before = trace.samples[index], &after = trace.samples[index + 1];
    if (gate != no_channel && !has(before.low, gate)) {
      framing.broken_words += std::exchange(count, 0) > 0 ? 1 : 0;
    } else if (has(before.low & after.high, clock) && count++ >= 0) {
      if (count == 1) start = index;
      word[count - 1] = (trace.resolution > 0_ps ? after : before).high;
      if (count < bits) continue;
      framing.words.push_back(word);
      framing.starts.push_back(start);
      count = 0;
    }
  }
  return framing;
}

double score_of(const Framing& framing, int bits, Channel data, Channel address,
                const std::array<std::array<float, 256>, 2>& scores) {
  std::bitset<512> seen;
  double score = 0;
  bool has_commands = false, has_data = false;
  for (const auto& word : framing.words) {
    unsigned value = has(word[7], address) ? 1 : 0;
    for (int bit = 0; bit < bits; ++bit) value = value << 1 | (has(word[bit], data) ? 1 : 0);
    if (!seen[value]) score += scores[value >> 8][value & 0xFF];
    seen[value] = true;
    has_commands = has_commands || value >> 8 == 0;
    has_data = has_data || value >> 8 != 0;
  }
  // D/C, taken for a select, would leave only the commands.
  return !has_commands ? 0 : has_data ? score : score - cost_of_a_gate;
}

/// Whether `latch` nearly always rises after eight clocks.
bool latches_bytes(const Trace& trace, Channel clock, Channel latch) {
  std::size_t bytes = 0, others = 0;
  int clocks = 0;
  for (std::size_t index = 0; index + 1 < trace.samples.size(); ++index) {
    const Channels rose = trace.samples[index].low & trace.samples[index + 1].high;
    clocks += has(rose, clock) ? 1 : 0;
    if (has(rose, latch)) ++(std::exchange(clocks, 0) == 8 ? bytes : others);
  }
  return bytes >= min_words && bytes > 3 * others;
}

/// The STARTs of well-formed transfers; none unless most transfers are.
std::vector<std::size_t> i2c_transfers(const Trace& trace, Channel clock, Channel data) {
  std::vector<std::size_t> good;
  std::optional<std::size_t> start;
  std::size_t bad = 0;
  int clocks = 0;
  for (std::size_t index = 0; index + 1 < trace.samples.size(); ++index) {
    const Channels before = trace.samples[index].low, after = trace.samples[index + 1].low;
    clocks += has(before & ~after, clock) ? 1 : 0;
    if (has(before | after, clock) || !has(before ^ after, data)) continue;
    // The rise that sets a condition up is not a bit.
    if (start && clocks > 9 && clocks % 9 == 1) good.push_back(*start);
    if (start && clocks > 0 && (clocks < 9 || clocks % 9 != 1)) ++bad;
    start = has(after, data) ? std::optional(index) : std::nullopt;
    clocks = 0;
  }
  return good.size() > 2 * bad ? good : std::vector<std::size_t>();
}

}  // namespace

std::vector<Fit> fit_spi(const Search& search) {
  const auto address = search.address_pin();
  const int bits = address ? 8 : 9;
  const std::array scores = {search.scores(false), search.scores(true)};
  std::vector<Fit> fits;
  for (const Channel clock : search.clock_candidates(Pin::SCL)) {
    for (const Channel gate : search.optional_candidates(Pin::CS)) {
      // With nothing to mark a word's start, going to the idle level may look like a first bit.
      for (int skipped = 0; gate != clock && skipped <= (gate == no_channel ? 1 : 0); ++skipped) {
        const Framing framing = frame(search.trace(), clock, gate, bits, skipped);
        if (framing.words.size() < min_words) continue;
        std::vector<Fit> found;
        for (const Channel data : search.candidates(Pin::SDA)) {
          for (const Channel select :
               address ? search.candidates(*address) : std::vector{no_channel}) {
            Fit fit{{{Pin::SCL, clock}, {Pin::SDA, data}}};
            if (address) fit.map[*address] = select;
            if (gate != no_channel) fit.map[Pin::CS] = gate;
            if (std::bitset<max_channels>(channels_of(fit.map)).count() < fit.map.size()) continue;
            fit.score =
                score_of(framing, bits, data, select, scores) - std::min(framing.broken_words, 20);
            if (gate != no_channel && !search.is_known(Pin::CS)) fit.score -= cost_of_a_gate;
            found.push_back(fit);
          }
        }
        keep_best(found, 3);
        for (Fit& fit : found) {
          search.add_select(fit.map, framing.starts);
          search.add_reset(fit, framing.starts);
          fits.push_back(fit);
        }
      }
    }
  }
  return fits;
}

std::vector<Fit> fit_shift_register(const Search& search) {
  std::vector<Fit> fits;
  for (const Channel clock : search.clock_candidates(Pin::SCL)) {
    for (const Channel latch : search.candidates(Pin::CS)) {
      if (latch == clock || !latches_bytes(search.trace(), clock, latch)) continue;
      for (const Channel data : search.candidates(Pin::SDA)) {
        if (data == clock || data == latch) continue;
        const Map map{{Pin::SCL, clock}, {Pin::SDA, data}, {Pin::CS, latch}};
        const auto device = search.try_out(map);
        const bool shows_text = !trimmed(joined(device->text(), "")).empty();
        if (device->had_transfer())
          fits.push_back({map, shows_text ? 2 * structural_score : structural_score});
      }
    }
  }
  return fits;
}

std::vector<Fit> fit_i2c(const Search& search) {
  std::vector<Fit> fits;
  for (const Channel clock : search.clock_candidates(Pin::SCL)) {
    for (const Channel data : search.candidates(Pin::SDA)) {
      const std::vector<std::size_t> starts =
          data != clock ? i2c_transfers(search.trace(), clock, data) : std::vector<std::size_t>();
      if (starts.empty()) continue;
      const Map map{{Pin::SCL, clock}, {Pin::SDA, data}};
      const auto rule =
          fmt::format("{}.{}", search.setup().front().name, bus_rules::not_addressed.name);
      const bool is_addressed = search.try_out(map)->verdict().finding(rule) == nullptr;
      fits.push_back({map, is_addressed ? 3 * structural_score : structural_score});
      search.add_reset(fits.back(), {starts.front()});
    }
  }
  return fits;
}

}  // namespace lcdsim::wiring
