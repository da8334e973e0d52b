#include "search.hpp"

#include <cmath>
#include <numeric>

namespace lcdsim::wiring {
namespace {

constexpr std::size_t max_clocks = 5;
/// Of the bytes of a right driver, those that no vocabulary foresees.
constexpr double share_of_surprises = 0.03;
/// Each word counts only once, so rare ones such as addresses are met more often than by their
/// weights.
constexpr double share_of_any_listed = 0.4;
/// How much likelier a command is for having the right number of parameters, or a wrong one.
constexpr double right_length = 3, wrong_length = 0.1;
/// Longer than the glitch with which any other pin may be made an output.
constexpr Time shortest_reset = 20_us;

}  // namespace

Search::Search(const Trace& trace, const Setup& setup, const Known& known)
    : trace_(trace), setup_(setup), known_(known), port_(setup.port()) {
  if (setup.family().vocabulary != nullptr) vocabulary_ = setup.family().vocabulary(setup);
  // An open-drain line rises by being let go.
  for (std::size_t index = 1; index < trace.samples.size(); ++index) {
    const Channels rose = trace.samples[index - 1].low & ~trace.samples[index].low;
    for (Channel channel = 0; channel < max_channels && rose >> channel != 0; ++channel)
      rises_[channel] += has(rose, channel) ? 1 : 0;
  }
}

std::optional<Pin> Search::address_pin() const {
  const auto pins = (port_.needed & (Pin::RS | Pin::A0 | Pin::DC)).list();
  return pins.empty() ? std::nullopt : std::optional(pins.front());
}

std::vector<Channel> Search::candidates(Pin pin) const {
  if (is_known(pin)) return {known_.wired.at(pin)};
  std::vector<Channel> list;
  if (!port_.pins.has(pin) || known_.tied.has(pin)) return list;
  const Channels taken = channels_of(known_.wired);
  for (Channel channel = 0; channel < max_channels; ++channel) {
    if (rises_[channel] > 0 && !has(taken, channel)) list.push_back(channel);
  }
  return list;
}

std::vector<Channel> Search::optional_candidates(Pin pin) const {
  std::vector<Channel> list = candidates(pin);
  if (!is_known(pin)) list.insert(list.begin(), no_channel);
  return list;
}

std::vector<Channel> Search::clock_candidates(Pin pin) const {
  std::vector<Channel> list = candidates(pin);
  std::stable_sort(list.begin(), list.end(), [&](auto a, auto b) { return rises_[a] > rises_[b]; });
  list.resize(std::min(list.size(), max_clocks));
  return list;
}

std::array<float, 256> Search::scores(bool is_data, std::uint8_t mask,
                                      std::optional<int> followers) const {
  const Vocabulary::Weights& weights = is_data ? vocabulary_.data : vocabulary_.commands;
  const double total = std::max(std::accumulate(weights.begin(), weights.end(), 0.0), 1e-9);
  const double listed = std::max<double>(256 - std::count(weights.begin(), weights.end(), 0.0), 1);
  std::array<double, 256> likelihood{}, by_chance{};
  for (std::size_t byte = 0; byte < weights.size(); ++byte) {
    const auto expected = vocabulary_.parameters.find(static_cast<int>(byte));
    const double fit = !followers || expected == vocabulary_.parameters.end() ? 1
                       : expected->second == *followers                       ? right_length
                                                                              : wrong_length;
    likelihood[byte & mask] +=
        fit * ((1 - share_of_surprises - share_of_any_listed) * weights[byte] / total +
               (weights[byte] > 0 ? share_of_any_listed / listed : 0)) +
        share_of_surprises / 256;
    by_chance[byte & mask] += 1.0 / 256;
  }
  std::array<float, 256> result{};
  for (std::size_t byte = 0; byte < result.size(); ++byte)
    result[byte] = static_cast<float>(std::log(likelihood[byte & mask] / by_chance[byte & mask]));
  return result;
}

std::vector<Channel> Search::free_candidates(Pin pin, const Map& map) const {
  std::vector<Channel> list = map.count(pin) > 0 ? std::vector<Channel>() : candidates(pin);
  list.erase(std::remove_if(list.begin(), list.end(),
                            [&](auto each) { return has(channels_of(map), each); }),
             list.end());
  return list;
}

void Search::add_select(Map& map, const std::vector<std::size_t>& words) const {
  int max_frames = 1;
  for (const Channel channel : free_candidates(Pin::CS, map)) {
    const auto is_selected = [&](std::size_t index) {
      return has(trace_.samples[index].low, channel);
    };
    // The first may be made by pins that are being set up.
    if (!std::all_of(words.begin() + 1, words.end(), is_selected)) continue;
    int frames = 0;
    for (std::size_t index = words.front(); index + 1 < trace_.samples.size(); ++index)
      frames += is_selected(index) && !is_selected(index + 1) ? 1 : 0;
    if (frames <= max_frames) continue;
    max_frames = frames;
    map[Pin::CS] = channel;
  }
}

void Search::add_reset(Fit& fit, const std::vector<std::size_t>& words) const {
  if (!port_.idle_high.has(Pin::RESET)) return;
  const auto& samples = trace_.samples;
  std::vector<Channel> found;
  for (const Channel channel : free_candidates(Pin::RESET, fit.map)) {
    const auto is_low = [&](const Trace::Sample& sample) { return has(sample.low, channel); };
    const auto last_low = std::find_if(samples.rbegin(), samples.rend(), is_low);
    const auto rise = last_low.base(),
               fall = std::find_if_not(last_low, samples.rend(), is_low).base();
    const bool precedes_traffic =
        rise - samples.begin() <= static_cast<std::ptrdiff_t>(words[words.size() > 1 ? 1 : 0]);
    if (precedes_traffic && rise->at - fall->at >= shortest_reset) found.push_back(channel);
  }
  if (found.size() == 1) fit.map[Pin::RESET] = found.front();
  fit.resets = found;
}

std::unique_ptr<Device> Search::try_out(const Map& map) const {
  PinSet wired;
  for (const auto& [pin, channel] : map) wired |= pin;
  const Levels ties = port_.ties(port_.pins - wired);
  std::vector<Edge> edges;
  for (const auto& [at, high, low] : trace_.samples) {
    Levels levels = ties;
    for (const auto& [pin, channel] : map)
      levels = levels |
               Levels{has(low, channel) ? pin : PinSet(), has(high, channel) ? pin : PinSet(), {}};
    if (edges.empty() || edges.back().levels != levels) edges.push_back({at, levels});
  }
  auto device = make_device(setup_);
  device->apply(Recording{trace_.resolution, wired});
  device->apply(edges);
  return device;
}

}  // namespace lcdsim::wiring
