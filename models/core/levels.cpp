#include "levels.hpp"

#include "condition_rules.hpp"
#include "rewording.hpp"

namespace lcdsim {
namespace {

/// Above its own supply, a CMOS input's protection diode begins to conduct.
constexpr Threshold diode_threshold = vdd_plus(0.3);

std::optional<LevelBreach> breach_in(const DcLimits& limits, Severity severity, Voltage supply,
                                     Level level, Voltage voltage) {
  const struct {
    Level level;
    std::string_view name;
    Threshold threshold;
    bool is_maximum, is_rating;
  } bounds[] = {{Level::High, "VIH", limits.vih, false, false},
                {Level::High, "the highest input", limits.highest_input, true, true},
                {Level::Low, "VIL", limits.vil, true, false},
                {Level::Low, "the lowest input", limits.lowest_input, false, true}};
  for (const auto& bound : bounds) {
    const double limit = bound.threshold.at(supply).volts;
    const double excess = bound.is_maximum ? voltage.volts - limit : limit - voltage.volts;
    if (bound.level != level || excess <= 0) continue;
    return LevelBreach{
        severity,
        {excess},
        bound.is_rating,
        fmt::format("{} {}, {:.4g} V", bound.is_maximum ? "above" : "below", bound.name, limit),
        &limits};
  }
  return std::nullopt;
}

void report_inferred(const Setup& setup, const Rule& rule, const std::string& message,
                     const std::string& how_to_state_it, Checker& checker) {
  const std::string fix = reworded(how_to_state_it, setup.caller);
  checker.report({setup.front().name, rule.inferred(fix)}, 0_ps, "{}", message);
}

void judge_outputs(const Device& device, Voltage host_level, Checker& checker) {
  const Setup& setup = device.setup();
  const Voltage supply = setup.start_up_supply();
  const DcLimits* const limits = setup.dc_limits(setup.limits);
  if (device.use().answered_high.empty() || limits == nullptr ||
      supply.volts <= diode_threshold.at(host_level).volts)
    return;
  const std::string least =
      limits->voh ? fmt::format(" (VOH is at least {})", to_string(limits->voh->at(supply))) : "";
  report_inferred(setup, condition_rules::output_level,
                  fmt::format("reads put up to {}{} on the pins of a {} host", to_string(supply),
                              least, to_string(host_level)),
                  fmt::format("behind a level shifter give --set io={:g}V, or allow this rule if "
                              "they tolerate it",
                              supply.volts),
                  checker);
}

}  // namespace

std::string LevelBreach::in_full(Voltage voltage) const {
  return fmt::format("{:.4g} V, {} ({}{})", voltage.volts, problem, limits->source,
                     severity == Severity::Error ? "" : chip_limit_remark);
}

std::optional<LevelBreach> level_breach(const Setup& setup, Level level, Voltage voltage) {
  for (const auto& [set, severity] :
       {std::pair{setup.limits, Severity::Error}, {LimitSet::Chip, Severity::Warning}}) {
    const DcLimits* const limits = setup.dc_limits(set);
    if (limits == nullptr) continue;
    if (auto breach = breach_in(*limits, severity, setup.start_up_supply(), level, voltage))
      return breach;
  }
  return std::nullopt;
}

void judge_stated_level(const Device& device, Checker& checker) {
  const Setup& setup = device.setup();
  const auto io = setup.io_level();
  if (!io) return;
  if (const auto breach = level_breach(setup, Level::High, *io)) {
    Setup bare = setup;
    bare.limits = LimitSet::Chip;
    checker.report({setup.front().name, condition_rules::input_level.as(breach->severity)}, 0_ps,
                   "the high level is {}{}", breach->in_full(*io),
                   level_breach(bare, Level::High, *io) ? "" : "; it would meet --limits chip");
  }
  judge_outputs(device, *io, checker);
}

void judge_host_supply(const Device& device, HostSupply host, PinSet wired, Checker& checker) {
  const Setup& setup = device.setup();
  if (setup.io_level() || !device.had_transfer()) return;
  const Port& port = device.port();
  // I2C's pull-ups go to the display's supply, and a backpack has them on its own board.
  const bool sets_i2c_level =
      host.pulls_up_i2c && port.bus.protocol == Protocol::I2c && setup.adapter() == nullptr;
  const PinSet driven = (device.use().driven_high & (wired | port.needed)) - supplies;
  const auto breach = level_breach(setup, Level::High, host.voltage);
  if (breach && (sets_i2c_level || !driven.empty())) {
    report_inferred(
        setup, condition_rules::input_level,
        fmt::format("the board's {}{} is {}", to_string(host.voltage),
                    driven.list().size() == 1 ? " on " + to_string(driven) : "", breach->problem),
        fmt::format("if there is a level shifter, give --set io={:g}V",
                    setup.start_up_supply().volts),
        checker);
  }
  judge_outputs(device, host.voltage, checker);
}

}  // namespace lcdsim
