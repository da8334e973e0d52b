#include "comparators.hpp"

#include <algorithm>

#include <lcdsim/models/core/condition_rules.hpp>
#include <lcdsim/models/core/levels.hpp>

namespace lcdsim::capture {
namespace {

/// An oscilloscope's usual error, as a share of the supply.
constexpr double accuracy = 0.03;
/// Less than this is the noise on an idle line.
constexpr Voltage least_swing = 0.2_V;

constexpr PinSet write_strobes = Pin::E | Pin::E1 | Pin::E2 | Pin::WR | Pin::SCL | Pin::DOTCLK;
/// The display acts on every phase of these.
constexpr PinSet controls = write_strobes | Pin::RD | Pin::CL | Pin::RESET;

std::string_view fix_for(Level level, const LevelBreach& breach) {
  if (breach.is_rating || level == Level::High) {
    return "check the probe's factor and offset, and that --vdd is the display's supply; then use "
           "a level shifter";
  }
  return "check the ground of the probe and the display, and that no pull-up is too strong";
}

}  // namespace

Comparators::Comparators(const Setup& setup)
    : setup_(setup), strobes_(setup.port().pins & write_strobes) {
  const DcLimits* const limits = setup.dc_limits(setup.limits);
  // A family without a table gets the usual thresholds of CMOS.
  thresholds_ = {(limits != nullptr ? limits->vil : vdd_times(0.3)).at(setup.start_up_supply()),
                 (limits != nullptr ? limits->vih : vdd_times(0.7)).at(setup.start_up_supply())};
}

bool Comparators::is_i2c(PinSet pins) const {
  return setup_.bus.protocol == Protocol::I2c && pins.any_of(Pin::SCL | Pin::SDA);
}

Comparators::Input Comparators::input_for(const Sample& first) const {
  const Voltage supply = setup_.start_up_supply();
  const Thresholds of_i2c{vdd_times(i2c_low).at(supply), vdd_times(i2c_high).at(supply)};
  return {first.pins, {thresholds_, is_i2c(first.pins) ? of_i2c : thresholds_, first.voltage}};
}

Levels Comparators::take(Time at, Span<Sample> samples) {
  for (const Sample& first : samples.from(inputs_.size())) inputs_.push_back(input_for(first));
  Levels levels;
  PinSet switched;
  for (std::size_t index = 0; index < samples.size(); ++index) {
    auto& [pins, line] = inputs_[index];
    if (line.take(at, samples[index].voltage)) switched |= pins;
    (line.is_high() ? levels.high : levels.low) |= pins;
  }
  if (switched.empty()) return levels;
  has_clocked_ = has_clocked_ || switched.any_of(strobes_);
  const bool is_written = switched.any_of(strobes_) && !levels.high.has(Pin::RW);
  for (auto& [pins, line] : inputs_) {
    const bool has_switched = switched.any_of(pins);
    // Of SDA's low phases, only a START is sure to be the host's and no chip's answer.
    const bool is_used = pins.any_of(controls) ? true
                         : is_i2c(pins) && !line.is_high()
                             ? has_switched && (levels.high - switched).has(Pin::SCL)
                             : is_written && !has_switched;
    if (is_used) line.use();
  }
  return levels;
}

void Comparators::judge_levels(Time start, Checker& checker) const {
  struct Fault {
    PinSet pins;
    AnalogueLine::Settled settled;
    LevelBreach breach;
    Severity severity;
  };
  std::vector<Fault> faults;
  const auto consider = [&](PinSet pins, AnalogueLine::Settled settled, bool as_rating) {
    const auto breach = level_breach(setup_, settled.level, settled.voltage);
    if (!breach || breach->is_rating != as_rating) return;
    const bool is_certain = breach->excess.volts > accuracy * setup_.start_up_supply().volts;
    // A line that is at the supply measures a little above it as often as not.
    if (is_certain || !as_rating)
      faults.push_back({pins, settled, *breach, is_certain ? breach->severity : Severity::Note});
  };
  for (const auto& [pins, line] : inputs_) {
    for (const bool as_rating : {false, true}) {
      for (const auto& settled : line.levels(!as_rating)) consider(pins, settled, as_rating);
    }
    const auto [lowest, highest] = line.span();
    if (!has_clocked_ && pins.any_of(strobes_) && highest.volts - lowest.volts > least_swing.volts)
      consider(pins, {Level::High, highest, 0_ps}, false);
  }
  if (faults.empty()) return;
  const auto& [pins, settled, breach, severity] =
      *std::max_element(faults.begin(), faults.end(), [](const Fault& a, const Fault& b) {
        return std::tie(a.severity, a.breach.excess.volts) <
               std::tie(b.severity, b.breach.excess.volts);
      });
  const Rule& rule = condition_rules::input_level;
  checker.report(
      {setup_.front().name, rule.as(severity).worded(rule.title, fix_for(settled.level, breach))},
      start + settled.at, "the {} level of {} is {}{}",
      settled.level == Level::High ? "high" : "low", to_string(pins),
      breach.in_full(settled.voltage),
      severity == Severity::Note ? "; that is within an oscilloscope's accuracy" : "");
}

void Comparators::judge(const Device& device, Time start, Checker& checker) {
  for (auto& [pins, line] : inputs_) {
    line.finish();
    for (const Slope slope : {Slope::Rise, Slope::Fall}) {
      const auto edges = line.edges(slope);
      if (!edges) continue;
      for (const Pin pin : pins.list())
        judge_edge(device, {pin, slope, start + edges->at, edges->length, edges->count}, checker);
    }
  }
  judge_levels(start, checker);
}

Time Comparators::slowest_edge() const {
  Time slowest{};
  for (const auto& [pins, line] : inputs_) {
    for (const Slope slope : {Slope::Rise, Slope::Fall}) {
      const auto edges = line.edges(slope);
      if (edges && pins.any_of(strobes_)) slowest = std::max(slowest, edges->length);
    }
  }
  return slowest;
}

Time Comparators::jitter() const {
  Time most{};
  for (const auto& [pins, line] : inputs_) most = std::max(most, line.jitter());
  return std::chrono::ceil<std::chrono::nanoseconds>(most);
}

}  // namespace lcdsim::capture
