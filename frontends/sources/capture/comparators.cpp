#include "comparators.hpp"

#include <algorithm>

#include <lcdsim/models/core/condition_rules.hpp>
#include <lcdsim/models/core/levels.hpp>

namespace lcdsim::capture {
namespace {

/// Either side of the middle, as a share of the way from VIL to VIH.
constexpr double hysteresis = 0.15;
/// An oscilloscope's usual error of gain, as a share of the supply.
constexpr double accuracy = 0.03;
/// With fewer, every sample of a phase may lie on its edges.
constexpr std::size_t fewest_samples = 4;
constexpr std::size_t samples_kept = 1024;

constexpr PinSet strobes_and_clocks =
    Pin::E | Pin::E1 | Pin::E2 | Pin::WR | Pin::RD | Pin::SCL | Pin::CL | Pin::DOTCLK;

}  // namespace

Comparators::Comparators(const Setup& setup)
    : setup_(setup), clock_pins_(setup.port().pins & (strobes_and_clocks | Pin::RESET)) {
  const DcLimits* const limits = setup.dc_limits(setup.limits);
  // A family without a table gets the usual thresholds of CMOS.
  vil_ = (limits != nullptr ? limits->vil : vdd_times(0.3)).at(setup.start_up_supply());
  vih_ = (limits != nullptr ? limits->vih : vdd_times(0.7)).at(setup.start_up_supply());
}

Comparators::Input Comparators::input_for(const Sample& first) const {
  const bool is_i2c =
      setup_.bus.protocol == Protocol::I2c && first.pins.any_of(Pin::SCL | Pin::SDA);
  const Voltage supply = setup_.start_up_supply();
  return {first.pins, is_i2c ? vdd_times(i2c_low).at(supply) : vil_,
          is_i2c ? vdd_times(i2c_high).at(supply) : vih_,
          first.voltage.volts > (vil_.volts + vih_.volts) / 2, first.voltage};
}

Levels Comparators::take(Time at, Span<Sample> samples) {
  for (const Sample& first : samples.from(inputs_.size())) inputs_.push_back(input_for(first));
  Levels levels;
  bool has_clock_edge = false;
  for (std::size_t index = 0; index < samples.size(); ++index) {
    Input& input = inputs_[index];
    const bool was_high = input.is_high;
    follow_level(input, at, samples[index].voltage);
    follow_slope(input, at, samples[index].voltage);
    has_clock_edge =
        has_clock_edge || (input.is_high != was_high && input.pins.any_of(clock_pins_));
    (input.is_high ? levels.high : levels.low) |= input.pins;
  }
  if (!has_clock_edge) return levels;
  ++clocks_;
  // An edge counts for the phases that it lies inside of.
  for (Input& input : inputs_) input.clocks_before += input.samples == 1 ? 1 : 0;
  return levels;
}

void Comparators::follow_level(Input& input, Time at, Voltage voltage) const {
  const double way = (voltage.volts - vil_.volts) / (vih_.volts - vil_.volts);
  if (input.is_high ? way < 0.5 - hysteresis : way > 0.5 + hysteresis) {
    end_phase(input);
    input.is_high = !input.is_high;
    input.began = at;
    input.volts.clear();
    input.samples = 0;
    input.clocks_before = clocks_;
  }
  input.peak.volts = std::max(input.peak.volts, voltage.volts);
  if (input.volts.size() < samples_kept) input.volts.emplace_back();
  input.volts[input.samples++ % samples_kept] = static_cast<float>(voltage.volts);
}

void Comparators::follow_slope(Input& input, Time at, Voltage voltage) {
  if (input.left_at == never) input.left_at = at;
  const bool is_low = voltage.volts <= input.slope_low.volts;
  if (!is_low && voltage.volts < input.slope_high.volts) return;
  const Slope next = is_low ? Slope::Rise : Slope::Fall;
  const auto ended = std::exchange(input.slope, next);
  const Time length = at - std::exchange(input.left_at, never);
  if (!ended || *ended == next) return;
  SlowestEdge& slowest = input.slowest[*ended];
  if (slowest.count++ == 0 || length > slowest.length)
    std::tie(slowest.at, slowest.length) = std::tie(at, length);
}

/// A data line is judged only where it may have been sampled: SDA has runts around an acknowledge.
void Comparators::end_phase(Input& input) const {
  const bool matters = input.pins.any_of(clock_pins_) || clocks_ > input.clocks_before;
  if (!matters || input.samples < fewest_samples) return;
  // The outer quartile leaves out both the edges and the overshoot.
  std::vector<float>& volts = input.volts;
  const auto quartile = volts.begin() + std::ptrdiff_t(volts.size() * (input.is_high ? 3 : 1) / 4);
  std::nth_element(volts.begin(), quartile, volts.end());
  const Worst settled{{*quartile}, input.began};
  auto& [lowest, highest] =
      input.extremes.try_emplace(input.is_high ? Level::High : Level::Low, settled, settled)
          .first->second;
  if (settled.voltage.volts < lowest.voltage.volts) lowest = settled;
  if (settled.voltage.volts > highest.voltage.volts) highest = settled;
}

void Comparators::judge_level(const Input& input, Level level, Worst worst,
                              Checker& checker) const {
  const auto breach = level_breach(setup_, level, worst.voltage);
  if (!breach) return;
  const bool is_certain = breach->excess.volts > accuracy * setup_.start_up_supply().volts;
  // A line that is at the supply measures a little above it as often as not.
  if (!is_certain && breach->is_rating) return;
  checker.report({setup_.front().name,
                  condition_rules::input_level.as(is_certain ? breach->severity : Severity::Note)},
                 worst.at, "the {} level of {} is {}{}", level == Level::High ? "high" : "low",
                 to_string(input.pins), breach->in_full(worst.voltage),
                 is_certain ? "" : "; that is within an oscilloscope's accuracy");
}

void Comparators::judge(const Device& device, Time start, Checker& checker) {
  for (Input& input : inputs_) {
    // The last phase may be cut off on its edge, unless the bus has gone on since.
    if (clocks_ > input.clocks_before + 1) end_phase(input);
    for (const auto& [level, range] : input.extremes) {
      for (const Worst& worst : {range.first, range.second})
        judge_level(input, level, {worst.voltage, start + worst.at}, checker);
    }
    const bool is_too_weak = input.pins.any_of(clock_pins_) && !input.is_high &&
                             input.began == 0_ps && input.peak.volts > vil_.volts;
    if (is_too_weak) judge_level(input, Level::High, {input.peak, start}, checker);
    for (const auto& [slope, edge] : input.slowest) {
      for (const Pin pin : input.pins.list())
        judge_edge(device, {pin, slope, start + edge.at, edge.length, edge.count}, checker);
    }
  }
}

Time Comparators::slowest_edge() const {
  Time slowest{};
  for (const Input& input : inputs_) {
    if (!input.pins.any_of(strobes_and_clocks)) continue;
    for (const auto& [slope, edge] : input.slowest) slowest = std::max(slowest, edge.length);
  }
  return slowest;
}

}  // namespace lcdsim::capture
