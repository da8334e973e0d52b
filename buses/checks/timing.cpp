#include "timing.hpp"

#include <algorithm>

#include <lcdsim/buses/core/names.hpp>

namespace lcdsim {

Timing::Timing(Limits limits) : limits_(limits) {
  for (const auto& row : limits.table->rows) figures_[index(row.interval)] = limits[row.interval];
}

bool Timing::set(std::string_view symbol, Time value) {
  bool found = false;
  for (const auto& row : limits_.table->rows) {
    if (!row.is_rule() || !same_name(row.symbol, symbol)) continue;
    const bool may_be_negative =
        row.interval == Interval::AddressSetup || row.interval == Interval::AddressHold ||
        row.interval == Interval::DirectionSetup || row.interval == Interval::DirectionHold;
    if (value < 0_ps && !may_be_negative) throw InputError("{} cannot be negative", row.symbol);
    if (std::chrono::abs(value) > 1_s) throw InputError("{} cannot be over 1 s", row.symbol);
    overrides_[index(row.interval)] = value;
    found = true;
  }
  return found;
}

void Timing::set(Interval interval, Time value) {
  const Limit* row = limits_.row(interval);
  if (row == nullptr)
    throw InputError("the {} has no limit on this interval", limits_.table->title);
  set(row->symbol, value);
}

InputError Timing::conflict(std::initializer_list<Interval> intervals, std::string_view why) const {
  Names given;
  for (const Limit& row : limits_.table->rows) {
    const bool involved = std::count(intervals.begin(), intervals.end(), row.interval) > 0;
    if (!involved || !overridden(row.interval)) continue;
    const auto text = fmt::format("{} = {}", row.symbol, to_string((*this)[row.interval]));
    if (std::count(given.begin(), given.end(), text) == 0) given.push_back(text);
  }
  return InputError("the timing {} cannot be kept: {}", listed(given), why);
}

void Timing::make_room(Phases& phases, Interval cycle, Interval first, Interval second,
                       Interval setup, Interval hold) const {
  if (!overridden(setup) && !overridden(hold)) return;
  const auto length = [&](Interval interval) { return std::max((*this)[interval], 1_ps); };
  if (!overridden(cycle) && !(overridden(first) && overridden(second))) {
    Time& free = overridden(first) ? phases.second : phases.first;
    free += std::max(length(setup) + length(hold) - phases.period(), 0_ps);
  }
  const auto needed = [&](Interval interval) {
    return overridden(interval) ? length(interval) : 1_ps;
  };
  if (needed(setup) + needed(hold) > phases.period()) {
    throw conflict({cycle, first, second, setup, hold},
                   "setup and hold must fit into one clock period");
  }
}

Timing::Phases Timing::phases(Interval cycle, Interval first, Interval second, Time wanted) const {
  Phases result{std::max(at_least(first, wanted), 1_ps), std::max((*this)[second], 1_ps)};
  const Time period = std::max((*this)[cycle], 2_ps);
  const Time spare = period - result.period();
  if (spare < 0_ps && !overridden(cycle)) return result;
  if (overridden(first) && overridden(second)) {
    if (spare == 0_ps || !overridden(cycle)) return result;
    throw conflict({cycle, first, second},
                   "the two phases add up to " + to_string(result.period()));
  }
  if (overridden(first) || overridden(second)) {
    Time& free = overridden(first) ? result.second : result.first;
    free += spare;
    if (free <= 0_ps) throw conflict({cycle, first, second}, "one phase fills the whole cycle");
    return result;
  }
  // Spare time evens the phases out; a shortage is shared in proportion.
  if (spare >= 0_ps) {
    result.first = std::clamp<Time>(std::chrono::floor<std::chrono::nanoseconds>(period / 2),
                                    result.first, result.first + spare);
  } else {
    const double share = in_seconds(period) / in_seconds(result.period());
    result.first = std::clamp(scaled(result.first, share), 1_ps, period - 1_ps);
  }
  result.second = period - result.first;
  return result;
}

}  // namespace lcdsim
