#include "slopes.hpp"

#include <cmath>

#include "condition_rules.hpp"

namespace lcdsim {
namespace {

namespace rules = condition_rules;

constexpr Capacitance highest_load{400};
// What backpacks have, and a few chips on short wires.
constexpr Resistance usual_pullup{4700};
constexpr Capacitance usual_load{50};

struct SlopeLimit {
  Time longest;
  const Column* column;
  bool is_only_the_chips;
};

std::optional<SlopeLimit> limit_for(const Device& device, Pin pin, Slope slope) {
  const auto other_way = slope == Slope::Rise ? Transition::Kind::Fall : Transition::Kind::Rise;
  for (const Limits& limits : device.limits()) {
    for (const Limit& row : limits.table->rows) {
      if (row.bound != Bound::Analog || !row.from.pins.has(pin) || row.from.kind == other_way)
        continue;
      for (const std::size_t column : {limits.column, limits.chip_column.value_or(limits.column)}) {
        if (row.figures[column] == unlisted) continue;
        return SlopeLimit{row.figures[column], &limits.table->columns[column],
                          column != limits.column};
      }
    }
  }
  return std::nullopt;
}

Time rise_time(Resistance pullup, Capacitance load) {
  return scaled(1_ps, std::log((1 - i2c_low) / (1 - i2c_high)) * pullup.ohms * load.picofarads);
}

}  // namespace

void judge_edge(const Device& device, const SlowestEdge& edge, Checker& checker,
                std::string_view cause) {
  const auto limit = limit_for(device, edge.pin, edge.slope);
  if (!limit) return;
  const std::string_view chip = device.setup().front().name;
  const Rule rule = (edge.slope == Slope::Rise ? rules::rise_time : rules::fall_time)
                        .as(limit->is_only_the_chips ? Severity::Warning : Severity::Error);
  const Measurement measurement{edge.length, limit->longest, true};
  checker.add_margin(chip, rule.name, measurement, edge.count);
  checker.check({chip, rule}, edge.at, measurement, 1, [&](Finding& finding) {
    finding.message =
        fmt::format("{} of {} is {}{}; it must be at most {} ({}{})", rule.name,
                    to_string(edge.pin), measurement.text(), cause, measurement.limit_text(),
                    limit->column->heading, limit->is_only_the_chips ? chip_limit_remark : "");
  });
}

void judge_i2c_load(const Device& device, Checker& checker) {
  const Setup& setup = device.setup();
  const auto pullup = setup.given(pullup_option, parse_resistance);
  const auto load = setup.given(capacitance_option, parse_capacitance);
  if (!pullup && !load) return;
  const std::string_view chip = setup.front().name;
  const auto limit = limit_for(device, Pin::SCL, Slope::Rise);
  if (setup.bus.protocol != Protocol::I2c || !limit) {
    return checker.report({chip, rules::rise_time.inferred("leave the options out")}, 0_ps,
                          "pullup and bus-capacitance give no rise time on the {} bus",
                          setup.bus.name);
  }
  if (load && load->picofarads > highest_load.picofarads) {
    checker.report({chip, rules::bus_capacitance}, 0_ps, "the bus has {}; it may have at most {}",
                   to_string(*load), to_string(highest_load));
  }
  const Resistance resistance = pullup.value_or(usual_pullup);
  const Capacitance capacitance = load.value_or(usual_load);
  const Time rise = rise_time(resistance, capacitance);
  if (!pullup || !load) {
    const Rule rule = rules::rise_time.inferred(pullup ? "give --set bus-capacitance=VALUE too"
                                                       : "give --set pullup=VALUE too");
    return checker.report({chip, rule}, 0_ps, "with an assumed {}, tr is {} against at most {}",
                          pullup ? to_string(capacitance) : to_string(resistance), to_string(rise),
                          to_string(limit->longest));
  }
  // The figure is worked out, so a capture's sampling does not blur it.
  checker.set_resolution({});
  const Resistance largest{std::floor(resistance.ohms * in_ns(limit->longest) / in_ns(rise))};
  judge_edge(device, {Pin::SCL, Slope::Rise, 0_ps, rise, 1}, checker,
             fmt::format(" with {} and {}", to_string(resistance), to_string(capacitance)));
  if (Finding* const finding = checker.finding(chip, rules::rise_time.name))
    finding->fix = fmt::format("use pull-ups of {} or less, or shorter wires", to_string(largest));
}

}  // namespace lcdsim
