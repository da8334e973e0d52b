#include "analogue_line.hpp"

#include <algorithm>
#include <cmath>

namespace lcdsim::capture {
namespace {

/// Either side of the middle, as a share of the way between the thresholds.
constexpr double hysteresis = 0.15;
/// With fewer, every sample of a phase may lie on its edges.
constexpr std::size_t fewest_samples = 4, fewest_for_noise = 16;
constexpr std::size_t samples_kept = 1024;
/// A first rise that takes longer is that of the supply.
constexpr Time longest_first_rise = 5_us;
/// Sampling makes the slowest of many edges up to this much longer than their mean.
constexpr double scatter = 1.3;
/// Noise adds to that: four sigma of it at each end, on the slopes of an RC edge.
constexpr double scatter_per_noise = 7;

double quantile(std::vector<float>& values, std::size_t quarters) {
  const auto nth = values.begin() + static_cast<std::ptrdiff_t>(values.size() * quarters / 4);
  std::nth_element(values.begin(), nth, values.end());
  return *nth;
}

/// The noise's sigma, from the median of the second differences, which an edge's tail hardly has.
double noise_in(const std::vector<float>& volts) {
  constexpr double median_per_sigma = 1.65;
  std::vector<float> bends(volts.size() - 2);
  for (std::size_t index = 0; index < bends.size(); ++index)
    bends[index] = std::abs(volts[index] - 2 * volts[index + 1] + volts[index + 2]);
  return quantile(bends, 2) / median_per_sigma;
}

}  // namespace

AnalogueLine::AnalogueLine(Thresholds logic, Thresholds slope, Voltage first)
    : logic_(logic),
      slope_(slope),
      span_{first, first},
      is_high_(2 * first.volts > logic.low.volts + logic.high.volts) {}

bool AnalogueLine::take(Time at, Voltage voltage) {
  const double way = (voltage.volts - logic_.low.volts) / (logic_.high.volts - logic_.low.volts);
  const bool switches = is_high_ ? way < 0.5 - hysteresis : way > 0.5 + hysteresis;
  if (switches) {
    end_phase();
    is_high_ = !is_high_;
    began_ = at;
  }
  span_ = {{std::min(span_.low.volts, voltage.volts)}, {std::max(span_.high.volts, voltage.volts)}};
  if (volts_.size() < samples_kept) volts_.emplace_back();
  volts_[samples_++ % samples_kept] = static_cast<float>(voltage.volts);
  time_edge(at, voltage);
  return switches;
}

void AnalogueLine::time_edge(Time at, Voltage voltage) {
  if (left_at_ == never) left_at_ = at;
  const bool is_past_high = voltage.volts >= slope_.high.volts;
  if (!is_past_high && voltage.volts > slope_.low.volts) return;
  const Time length = at - std::exchange(left_at_, never);
  if (std::exchange(was_last_past_high_, is_past_high) != !is_past_high) return;
  if (is_past_high && slopes_.empty() && length > longest_first_rise) return phases_.clear();
  edge_ = length;
}

void AnalogueLine::end_phase() {
  if (samples_ >= fewest_for_noise) noise_.add(noise_in(volts_));
  bool is_past = true;
  if (samples_ >= fewest_samples) {
    // The outer quartile is clear of the edges, and the median of overshoot and noise.
    const Level level = is_high_ ? Level::High : Level::Low;
    const Settled outer{level, {quantile(volts_, is_high_ ? 3 : 1)}, began_};
    const auto is_weaker = [&](Voltage other) {
      return is_high_ ? outer.voltage.volts < other.volts : outer.voltage.volts > other.volts;
    };
    is_past = !is_weaker(is_high_ ? slope_.high : slope_.low);
    if (is_used_) {
      Phases& all = phases_.try_emplace(level, Phases{outer}).first->second;
      if (is_weaker(all.weakest.voltage)) all.weakest = outer;
      all.level.add(quantile(volts_, 2));
    }
  }
  // If only overshoot has passed a threshold, the time between the two is no edge's.
  if (edge_ && is_past && came_from_past_) {
    auto& [slowest, sum] = slopes_[is_high_ ? Slope::Rise : Slope::Fall];
    if (slowest.count++ == 0 || *edge_ > slowest.length) slowest = {*edge_, began_, slowest.count};
    sum += *edge_;
  }
  came_from_past_ = is_past;
  edge_.reset();
  volts_.clear();
  samples_ = 0;
  is_used_ = false;
}

void AnalogueLine::finish() {
  // A phase that began near the end may be cut off on its edge.
  is_used_ = is_used_ && began_ == 0_ps;
  end_phase();
}

std::vector<AnalogueLine::Settled> AnalogueLine::levels(bool weakest) const {
  std::vector<Settled> list;
  for (const auto& [level, all] : phases_) {
    list.push_back(all.weakest);
    if (!weakest) list.back().voltage = {all.level.value()};
  }
  return list;
}

std::optional<AnalogueLine::Edges> AnalogueLine::edges(Slope slope) const {
  const auto found = slopes_.find(slope);
  if (found == slopes_.end()) return std::nullopt;
  Edges all = found->second.slowest;
  const Time mean = found->second.mean();
  if (all.length <= scaled(mean, scatter + scatter_by_noise())) all.length = mean;
  return all;
}

double AnalogueLine::scatter_by_noise() const {
  return scatter_per_noise * noise_.value() / (slope_.high.volts - slope_.low.volts);
}

Time AnalogueLine::jitter() const {
  Time slowest{};
  for (const auto& [slope, all] : slopes_) slowest = std::max(slowest, all.mean());
  return scaled(slowest, scatter_by_noise());
}

}  // namespace lcdsim::capture
