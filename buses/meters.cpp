#include "meters.hpp"

#include "names.hpp"

namespace lcdsim {

Meters::Meters(Limits limits) : limits_(limits) {
  for (const auto& row : limits.table->rows) {
    if (limits.figure(row) == unlisted) continue;
    Meter& used = meter(row.interval);
    used.figure = limits.figure(row);
    if (!row.is_rule()) continue;
    used.row = &row;
    used.dull_from = forever;
  }
}

void Meters::examine(Checker& checker, Meter& used, Time measured, Time at, std::uint64_t times) {
  const Limit& row = *used.row;
  const Measurement measurement{measured, used.figure, row.bound == Bound::AtMost};
  if (!used.worst || measurement.slack() < used.worst->slack()) used.worst = measurement;
  if (!measurement.is_maximum) {
    used.dull_from = std::max(used.worst->measured, used.figure + checker.resolution());
  }
  const Rule rule{row.symbol, Kind::Timing, Severity::Error, row.title, {}, {}};
  checker.check({chip(), rule}, at, measurement, times,
                [&](Finding& finding) { describe(row, finding); });
}

void Meters::describe(const Limit& row, Finding& finding) const {
  const auto [measured, limit, is_maximum] = *finding.measurement;
  const Span<Column> columns = limits_.table->columns;
  if (!finding.undecided) finding.title += is_maximum ? " too long" : " too short";
  finding.message =
      fmt::format("{} was {}; it must be at {} {} ({})", row.symbol, to_string(measured),
                  is_maximum ? "most" : "least", to_string(limit), columns[limits_.column].heading);
  finding.fix = repair(row, limit);

  Names meets;
  Names misses;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (column == limits_.column || columns[column].chosen_by.empty()) continue;
    const Time other = Limits{limits_.table, column}[row.interval];
    if (other == limit || other == 0_ps) continue;
    const bool met = Measurement{measured, other, is_maximum}.slack() >= 0_ps;
    (met ? meets : misses)
        .push_back(fmt::format("{} ({})", columns[column].chosen_by, to_string(other)));
  }
  if (!meets.empty()) finding.message += "; it would meet " + joined(meets, " and ");
  if (!misses.empty()) finding.message += "; it would also break " + joined(misses, " and ");
}

void Meters::add_margins(Checker& checker) const {
  for (const auto& row : limits_.table->rows) {
    const Meter& used = meter(row.interval);
    if (used.row == &row && used.worst) {
      checker.add_margin(chip(), row.symbol, *used.worst, used.count);
    }
  }
}

}  // namespace lcdsim
