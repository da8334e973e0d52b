#pragma once

#include <array>
#include <optional>

#include <lcdsim/buses/core/pins.hpp>
#include <lcdsim/buses/core/span.hpp>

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
  ResetPulse, FrameEarly, FrameLate, OutputDelay, Slope, PowerOff, Spike,
  // clang-format on
};
constexpr std::size_t interval_count = static_cast<std::size_t>(Interval::Spike) + 1;

enum class Bound : std::uint8_t {
  AtLeast,
  AtMost,
  Output,  ///< binds the chip, not the host: the model behaves so
  Analog,  ///< the longest rise or fall time of the edges in `from`, which no digital trace shows
};

/// Ends the message on a limit that the chip has, and its module does not.
constexpr std::string_view chip_limit_remark = "; the module's own sheet asks for less";

/// Marks a column of the datasheet that has no figure for a row.
constexpr Time unlisted = never;

/// One end of an interval, as the datasheet's figure draws it.
struct Transition {
  enum class Kind : std::uint8_t {
    Unstated,
    Rise,
    Fall,
    Change,
    Start,       ///< the I2C condition
    Stop,        ///< the I2C condition
    HostSample,  ///< which shows on no wire, so only a host that tells of it is judged
    HostDrive,
    ChipDrive,
    ChipRelease,
  };
  Kind kind = Kind::Unstated;
  PinSet pins = {};
};
std::string to_string(const Transition& transition);

/// For the rows of timing tables.
namespace transitions {
constexpr Transition rises(PinSet pins) { return {Transition::Kind::Rise, pins}; }
constexpr Transition falls(PinSet pins) { return {Transition::Kind::Fall, pins}; }
constexpr Transition changes(PinSet pins) { return {Transition::Kind::Change, pins}; }
constexpr Transition sampled(PinSet pins) { return {Transition::Kind::HostSample, pins}; }
constexpr Transition driven(PinSet pins) { return {Transition::Kind::HostDrive, pins}; }
constexpr Transition output(PinSet pins) { return {Transition::Kind::ChipDrive, pins}; }
constexpr Transition released(PinSet pins) { return {Transition::Kind::ChipRelease, pins}; }
constexpr Transition i2c_start{Transition::Kind::Start, Pin::SDA};
constexpr Transition i2c_stop{Transition::Kind::Stop, Pin::SDA};
constexpr PinSet db = db0_17.pins(), rs = Pin::RS, rw = Pin::RW, e = Pin::E, a0 = Pin::A0,
                 dc = Pin::DC, wr = Pin::WR, rd = Pin::RD, cs = Pin::CS, scl = Pin::SCL,
                 sda = Pin::SDA, vdd = Pin::VDD;
}  // namespace transitions

/// One row of a datasheet's timing table, with a figure for each column.
struct Limit {
  std::string_view symbol;
  Interval interval;
  std::string_view title;
  Bound bound;
  std::array<Time, 4> figures;
  Transition from = {}, to = {};
  int page = 0;  ///< of the figure, in the table's `drawn_in`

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
  std::string_view drawn_in = {};  ///< the datasheet whose figures say where the intervals run
  std::string_view clock = {};     ///< what users call the bus's clock, if it has one
};

/// Advice that replaces the usual one for an interval. "{}" stands for the limit.
struct Repair {
  Interval interval;
  std::string_view text;
};

/// The column of a table that is in force.
struct Limits {
  const LimitTable* table = nullptr;
  std::size_t column = 0;
  /// The column of the chip inside the module. Where it is the stricter, a breach is a warning.
  std::optional<std::size_t> chip_column = {};
  /// The clock period at which the user has qualified the bus, or zero.
  Time overclock = {};
  /// For a host that does not move these pins itself.
  Span<Repair> repairs = {};

  Time figure(const Limit& row) const { return figure_in(column, row); }
  /// The stricter of figure() and the chip's.
  Time safe_figure(const Limit& row) const;
  /// Null unless the row has a safe figure.
  const Limit* row(Interval interval) const;
  /// The safe figure for `interval`, or zero if there is none.
  Time operator[](Interval interval) const;
  /// Whether the cycle runs from one falling edge to the next.
  bool cycle_between_falls() const;

 private:
  Time figure_in(std::size_t index, const Limit& row) const;
};

/// What a driver has to change so that `interval` is long enough (or short enough).
std::string repair(const Limit& row, Time figure, Span<Repair> special = {});

}  // namespace lcdsim
