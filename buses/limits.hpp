#pragma once

#include <array>
#include <optional>

#include "span.hpp"
#include "units.hpp"

namespace lcdsim {

/// What a row of a timing table measures, whatever its datasheet calls it.
/// "Active" and "idle" are the phases of a strobe; a clock has a low and a high one.
enum class Interval : std::uint8_t {
  // clang-format off
  Cycle, Active, Idle, Low, High,
  ReadCycle, ReadActive, ReadIdle, ReadLow, ReadHigh,
  RamReadCycle, RamReadActive, RamReadIdle,
  AddressSetup, AddressHold, DirectionSetup, DirectionHold, DataSetup, DataHold, LatestData,
  SelectSetup, ReadSelectSetup, RamReadSelectSetup, SelectHold, ReadSelectHold,
  SelectAfterFall, ReadSelectAfterFall, SelectIdle, SelectWait,
  Access, RamAccess, OutputHold, Turnaround,
  StartSetup, StartHold, StopSetup, BusFree,
  SyncSetup, SyncHold, EnableSetup, EnableHold,
  ResetPulse, FrameEarly, FrameLate, OutputDelay, Slope,
  // clang-format on
};
constexpr std::size_t interval_count = static_cast<std::size_t>(Interval::Slope) + 1;

enum class Bound : std::uint8_t {
  AtLeast,
  AtMost,
  Output,  ///< binds the chip, not the host: the model behaves so
  Analog,  ///< a rise or fall time, which no digital trace shows
};

/// Marks a column of the datasheet that has no figure for a row.
constexpr Time unlisted = never;

/// One row of a datasheet's timing table, with a figure for each column.
struct Limit {
  std::string_view symbol;
  Interval interval;
  std::string_view title;
  Bound bound;
  std::array<Time, 4> figures;

  constexpr bool is_rule() const { return bound == Bound::AtLeast || bound == Bound::AtMost; }
};

struct Column {
  std::string_view heading;
  std::string_view source;
  /// How a user switches to this column, if that is a fair answer to a clock that is too fast.
  std::string_view chosen_by = {};
};

struct LimitTable {
  std::string_view chip;
  std::string_view title;
  Span<Column> columns;
  Span<Limit> rows;
};

/// The column of a table that is in force.
struct Limits {
  const LimitTable* table = nullptr;
  std::size_t column = 0;

  Time figure(const Limit& row) const { return row.figures[column]; }
  const Limit* row(Interval interval) const;
  /// The figure for `interval`, or zero if the column has none.
  Time operator[](Interval interval) const;
};

/// What a driver has to change so that `interval` is long enough (or short enough).
std::string repair(const Limit& row, Time figure);

}  // namespace lcdsim
