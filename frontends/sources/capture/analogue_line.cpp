#include "analogue_line.hpp"

#include <algorithm>

namespace lcdsim::capture {
namespace {

/// Either side of the middle, as a share of the way between the thresholds.
constexpr double hysteresis = 0.15;
/// With fewer, every sample of a phase may lie on its edges.
constexpr std::size_t fewest_samples = 4;
constexpr std::size_t samples_kept = 1024;
/// A first rise that takes longer is that of the supply.
constexpr Time longest_first_rise = 5_us;
/// Noise makes the slowest of many edges up to this much longer than their mean.
constexpr double scatter = 1.3;

double quantile(std::vector<float>& values, std::size_t quarters) {
  const auto nth = values.begin() + static_cast<std::ptrdiff_t>(values.size() * quarters / 4);
  std::nth_element(values.begin(), nth, values.end());
  return *nth;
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
      all.sum += quantile(volts_, 2);
      ++all.count;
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
    if (!weakest) list.back().voltage = {all.sum / static_cast<double>(all.count)};
  }
  return list;
}

std::optional<AnalogueLine::Edges> AnalogueLine::edges(Slope slope) const {
  const auto found = slopes_.find(slope);
  if (found == slopes_.end()) return std::nullopt;
  Edges all = found->second.slowest;
  const Time mean = found->second.sum / static_cast<std::int64_t>(all.count);
  if (all.length <= scaled(mean, scatter)) all.length = mean;
  return all;
}

}  // namespace lcdsim::capture
