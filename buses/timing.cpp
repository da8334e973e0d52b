#include "timing.hpp"

#include <algorithm>

#include "names.hpp"

namespace lcdsim {

Timing::Timing(Limits limits) : limits_(limits) {
  for (const auto& row : limits.table->rows) figures_[index(row.interval)] = limits[row.interval];
}

bool Timing::set(std::string_view symbol, Time value) {
  bool found = false;
  for (const auto& row : limits_.table->rows) {
    if (!row.is_rule() || !same_name(row.symbol, symbol)) continue;
    const bool may_be_negative =
        row.interval >= Interval::AddressSetup && row.interval <= Interval::DirectionHold;
    if (value < 0_ps && !may_be_negative) throw InputError("{} cannot be negative", row.symbol);
    if (std::chrono::abs(value) > 1_s) throw InputError("{} cannot be over 1 s", row.symbol);
    overrides_[index(row.interval)] = value;
    found = true;
  }
  return found;
}

Timing::Phases Timing::phases(Interval cycle, Interval first, Interval second, Time wanted) const {
  Phases result{std::max(at_least(first, wanted), 1_ps), std::max((*this)[second], 1_ps)};
  const Time period = std::max((*this)[cycle], 2_ps);
  const Time spare = period - result.period();
  if (spare < 0_ps && !overridden(cycle)) return result;
  if (overridden(first) && overridden(second)) return result;
  if (overridden(first) || overridden(second)) {
    Time& free = overridden(first) ? result.second : result.first;
    free = std::max(free + spare, 1_ps);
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
