#include "sample_grid.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace lcdsim::capture {
namespace {

/// In digits. Rounded times fit any period that is shorter.
constexpr double shortest_period = 4;
/// In the shortest distance: a millisecond at 200 MHz.
constexpr int max_samples = 200'000;

double picoseconds(Time time) { return static_cast<double>(time.count()); }

/// The number in a range that has the fewest digits.
double roundest(double low, double high) {
  constexpr int max_digits = 12;
  for (int digits = 0; digits < max_digits; ++digits) {
    const double unit = std::pow(10, std::floor(std::log10(high)) - digits);
    if (const double round = std::ceil(low / unit) * unit; round <= high) return round;
  }
  return low;
}

}  // namespace

SampleGrid::SampleGrid(const std::vector<Time>& times, Time digit) : digit_(std::max(digit, 1_ps)) {
  const std::size_t ends = times.size() > 3 ? 1 : 0;
  std::set<Time> steps;
  for (std::size_t index = ends + 1; index + ends < times.size(); ++index)
    steps.insert(times[index] - times[index - 1]);
  steps.erase(0_ps);
  steps_ = steps.size();

  // The picosecond is for times that were rounded once more, to fit a Time.
  const double error = picoseconds(digit_) + 1;
  double shorter = 0;
  for (const Time step : steps) {
    common_ = Time(std::gcd(common_.count(), step.count()));
    distances_.push_back({picoseconds(step), error});
    // Two long steps that are nearly equal say more than either.
    const double excess = picoseconds(step) - shorter;
    if (shorter > 0 && excess > 2 * error) distances_.push_back({excess, 2 * error});
    shorter = picoseconds(step);
  }
  std::sort(distances_.begin(), distances_.end(),
            [](auto& a, auto& b) { return a.length < b.length; });
}

std::optional<SampleGrid::Fit> SampleGrid::refine(Fit fit) const {
  for (const auto& [length, error] : distances_) {
    const double min_periods = std::max(std::ceil((length - error) / fit.longest), 1.0);
    const double max_periods = std::floor((length + error) / fit.shortest);
    if (min_periods > max_periods) return std::nullopt;
    if (min_periods < max_periods) continue;
    fit = {std::max(fit.shortest, (length - error) / max_periods),
           std::min(fit.longest, (length + error) / max_periods), fit.witnesses + 1};
  }
  return fit;
}

std::optional<SampleGrid::Fit> SampleGrid::longest_fit() const {
  const auto [length, error] = distances_.front();
  const double floor = shortest_period * picoseconds(digit_);
  for (int samples = 1; samples <= max_samples && (length + error) / samples > floor; ++samples) {
    const Fit first{std::max((length - error) / samples, floor), (length + error) / samples, 0};
    if (const auto fit = refine(first)) return fit;
  }
  return std::nullopt;
}

Frequency SampleGrid::infer_rate() const {
  const Time exact = std::max(common_, digit_);
  const Frequency exact_rate{1e12 / picoseconds(exact)};
  const auto fit = distances_.empty() ? std::nullopt : longest_fit();
  if (!fit || fit->shortest <= picoseconds(exact)) return exact_rate;
  // Times that are exact fit a longer period now and then. Which would be the greater chance?
  const double digit = picoseconds(digit_);
  const double against_exact = static_cast<double>(steps_) * std::log(picoseconds(exact) / digit);
  const double against_fit =
      (fit->witnesses - 1) * std::log(fit->shortest / digit / shortest_period);
  if (against_exact > against_fit) return exact_rate;
  return {roundest(1e12 / fit->longest, 1e12 / fit->shortest)};
}

Time SampleGrid::resolution_at(Frequency rate) const {
  const Time period = std::max(rate.period(), 1_ps);
  return std::max(period + (common_ % period == 0_ps ? 0_ps : digit_ + 1_ps), digit_);
}

std::optional<double> SampleGrid::drift_at(Frequency rate, bool known_to_drift) const {
  const double period = 1e12 / rate.hertz, digits = period / picoseconds(digit_);
  if (steps_ == 0 || std::abs(digits - std::round(digits)) < 1e-6) return std::nullopt;
  if (!known_to_drift && refine({period * (1 - 1e-12), period * (1 + 1e-12), 0}))
    return std::nullopt;
  for (const double whole : {std::floor(digits), std::ceil(digits)}) {
    const bool is_telling = whole > 1 || (whole == 1 && known_to_drift);
    if (is_telling && common_ % (digit_ * std::llround(whole)) == 0_ps) return digits / whole;
  }
  return std::nullopt;
}

}  // namespace lcdsim::capture
