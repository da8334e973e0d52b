#include "meters.hpp"

#include <cmath>

#include <lcdsim/buses/core/names.hpp>

namespace lcdsim {

namespace {

using I = Interval;

/// A host that slows its clock to the limit rarely keeps every other interval in exact proportion.
constexpr double nearly = 0.8;

Effect effect_of(Interval interval) {
  const bool is_read = interval == I::Access || interval == I::RamAccess;
  return is_read ? Effect::Undefined : Effect::Taken;
}

bool is_cycle(Interval interval) { return interval == I::Cycle || interval == I::ReadCycle; }

Rule rule_of(const Limit& row, Severity severity) {
  return {row.symbol, Kind::Timing, severity, row.title, {}, {}, effect_of(row.interval)};
}

/// Rounded up to four digits. An overclock allows a period that is 1 ps short.
double megahertz_allowing(Time period) {
  const double exact = 1e-6 / in_seconds(period + 1_ps);
  const double step = std::pow(10, std::floor(std::log10(exact)) - 3);
  return std::ceil(exact / step - 1e-6) * step;
}

std::string rate_of(Time period) { return to_string(Frequency{1 / in_seconds(period)}); }

}  // namespace

Meters::Meters(Limits limits) : limits_(limits) {
  for (const auto& row : limits.table->rows) {
    if (limits.safe_figure(row) == unlisted) continue;
    Meter& used = meter(row.interval);
    used.figure = limits.figure(row);
    used.safe_figure = limits.safe_figure(row);
    if (!row.is_rule()) continue;
    used.row = &row;
    used.fast_path_threshold = forever;
  }
}

void Meters::examine(Checker& checker, Meter& used, Time measured, Time at, std::uint64_t times) {
  if (at - measured <= checker.resumed_at()) return;
  const Limit& row = *used.row;
  const bool is_maximum = row.bound == Bound::AtMost;
  const Measurement safe{measured, used.safe_figure, is_maximum};
  const Measurement own =
      used.figure != unlisted ? Measurement{measured, used.figure, is_maximum} : safe;
  if (!used.worst || own.slack() < used.worst->slack()) used.worst = own;
  if (!is_maximum) {
    used.fast_path_threshold =
        std::max(used.worst->measured, used.safe_figure + checker.resolution());
  }
  const bool only_the_chips = used.figure == unlisted ||
                              (safe.limit != own.limit && checker.judge(own) != Judgement::Broken);
  checker.check({chip(), rule_of(row, only_the_chips ? Severity::Warning : Severity::Error)}, at,
                only_the_chips ? safe : own, times, [&](Finding& finding) {
                  describe(row, only_the_chips ? *limits_.chip_column : limits_.column, finding);
                });
}

void Meters::doubt(Checker& checker, Interval interval, Time from, Time to, std::string_view why,
                   std::uint64_t times) const {
  const Meter& used = meter(interval);
  if (used.row == nullptr || !is_short(checker, interval, to - from)) return;
  checker.check({chip(), rule_of(*used.row, Severity::Note)}, to, {to - from, used.safe_figure},
                times, [&](Finding& finding) {
                  finding.title += " may be too short";
                  finding.message = fmt::format("{} needs {}, and got {}; {}", used.row->symbol,
                                                to_string(used.safe_figure),
                                                to_string(to - from, used.safe_figure), why);
                  finding.fix = repair(*used.row, used.safe_figure, limits_.repairs);
                });
}

void Meters::describe(const Limit& row, std::size_t judged_by, Finding& finding) const {
  const auto [measured, limit, is_maximum] = *finding.measurement;
  const LimitTable& table = *limits_.table;
  const Span<Column> columns = table.columns;
  const bool by_chip = judged_by != limits_.column;
  const bool overclocked = limit != row.figures[judged_by];
  finding.message = fmt::format(
      "{} was {}; it must be at {} {} ({}{}{})", row.symbol, to_string(measured, limit),
      is_maximum ? "most" : "least", to_string(limit, measured), columns[judged_by].heading,
      overclocked ? ", overclocked" : "", by_chip ? chip_limit_remark : "");
  finding.fix = repair(row, meter(row.interval).safe_figure, limits_.repairs);
  if (finding.undecided) return;
  finding.title += is_maximum ? " too long" : " too short";
  if (!table.clock.empty() && is_cycle(row.interval) && measured > 0_ps) {
    const std::string_view when = row.interval == I::ReadCycle ? " in a read" : "";
    finding.title =
        fmt::format("the {} is {}{}; {} allows {}", table.clock, rate_of(measured), when,
                    overclocked ? "the overclock"
                    : by_chip   ? "this module's chip"
                                : "this module",
                    rate_of(limit));
    finding.fix = fmt::format("set the {} to {} or less{}", table.clock,
                              rate_of(meter(row.interval).safe_figure), when);
    if (when.empty()) {
      finding.fix +=
          fmt::format("; if you have tested your parts at this speed, give --overclock {:g}MHz",
                      megahertz_allowing(measured));
    }
  }
  if (by_chip || overclocked) return;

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

void Meters::gather_under(Interval cycle, Checker& checker) const {
  const Meter& clock = meter(cycle);
  const Finding* head = clock.row != nullptr ? checker.finding(chip(), clock.row->symbol) : nullptr;
  if (head == nullptr || head->undecided || head->measurement->measured <= 0_ps) return;
  const double slowdown = in_seconds(clock.safe_figure) / in_seconds(head->measurement->measured);
  for (const Meter& other : meters_) {
    Finding* finding = other.row != nullptr ? checker.finding(chip(), other.row->symbol) : nullptr;
    if (finding == nullptr || finding == head || !finding->part_of.empty()) continue;
    const Interval interval = other.row->interval;
    const auto [measured, limit, is_maximum] = *finding->measurement;
    const bool is_phase = cycle == I::Cycle ? interval == I::Low || interval == I::High
                                            : interval == I::ReadLow || interval == I::ReadHigh;
    const bool slowing_cures =
        !is_maximum && measured > 0_ps && scaled(measured, slowdown) >= scaled(limit, nearly);
    // A clock that is only just too fast explains nothing but its own phases.
    const bool in_proportion = slowdown * nearly > 1 && slowing_cures;
    if ((is_phase || in_proportion) && head->part_of.empty()) finding->part_of = head->rule;
  }
}

void Meters::add_margins(Checker& checker) const {
  for (const Interval cycle : {I::Cycle, I::ReadCycle, I::RamReadCycle})
    gather_under(cycle, checker);
  for (const auto& row : limits_.table->rows) {
    const Meter& used = meter(row.interval);
    if (used.row == &row && used.worst) {
      checker.add_margin(chip(), row.symbol, *used.worst, used.count);
    }
  }
}

}  // namespace lcdsim
