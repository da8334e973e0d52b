#include "limits.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <lcdsim/buses/core/lookup.hpp>

namespace lcdsim {
namespace {

using I = Interval;

constexpr std::string_view longer_phase = "make this phase last at least {}";
constexpr std::string_view longer_read_phase = "when reading, make this phase last at least {}";
constexpr std::string_view longer_hold = "keep the lines stable for {} after the edge";
constexpr std::string_view earlier_select = "lower CS at least {} before the first edge";
constexpr std::string_view later_deselect = "wait {} after the last edge before raising CS";
constexpr std::string_view longer_deselect = "after raising CS, wait {} before the next transfer";
constexpr std::string_view later_sample = "wait {} for the chip's data before sampling it";
constexpr std::string_view longer_condition = "keep SCL high for {} on this side of the SDA edge";
constexpr std::string_view off_the_edge = "change the line at least {} away from the sampling edge";
constexpr std::string_view nearer_frame = "change FR within {} of the rising edge of CL";

constexpr Repair usual_repairs[] = {
    {I::Cycle, "slow down, so that each cycle takes at least {}"},
    {I::Active, longer_phase},
    {I::Idle, longer_phase},
    {I::Low, longer_phase},
    {I::High, longer_phase},
    {I::ReadCycle, "slow down for reads, so that each cycle takes at least {}"},
    {I::ReadActive, longer_read_phase},
    {I::ReadIdle, longer_read_phase},
    {I::ReadLow, longer_read_phase},
    {I::ReadHigh, longer_read_phase},
    {I::RamReadCycle, "slow down for RAM reads, to at least {} a cycle"},
    {I::RamReadActive, longer_read_phase},
    {I::RamReadIdle, longer_read_phase},
    {I::AddressSetup, "set the line first, at least {} ahead of the edge"},
    {I::AddressHold, longer_hold},
    {I::DirectionSetup, "set R/W first, at least {} before the strobe"},
    {I::DirectionHold, longer_hold},
    {I::DataSetup, "set the data at least {} before the edge that samples it"},
    {I::DataHold, longer_hold},
    {I::LatestData, "change SDA within {} of SCL falling, or keep SCL low longer"},
    {I::SelectSetup, earlier_select},
    {I::ReadSelectSetup, earlier_select},
    {I::RamReadSelectSetup, earlier_select},
    {I::SelectHold, later_deselect},
    {I::ReadSelectHold, later_deselect},
    {I::SelectAfterFall, later_deselect},
    {I::ReadSelectAfterFall, later_deselect},
    {I::SelectIdle, longer_deselect},
    {I::SelectWait, longer_deselect},
    {I::Access, later_sample},
    {I::RamAccess, later_sample},
    {I::Turnaround, "after a read, wait {} before driving the data lines"},
    {I::StartSetup, longer_condition},
    {I::StartHold, longer_condition},
    {I::StopSetup, longer_condition},
    {I::BusFree, "after STOP, wait {} before the next START"},
    {I::SyncSetup, off_the_edge},
    {I::SyncHold, off_the_edge},
    {I::EnableSetup, off_the_edge},
    {I::EnableHold, off_the_edge},
    {I::ResetPulse, "hold RESET low for at least {}"},
    {I::FrameEarly, nearer_frame},
    {I::FrameLate, nearer_frame},
    {I::PowerOff, "keep the supply off for at least {}"},
};

const Repair* repair_for(Interval interval, Span<Repair> repairs) {
  const Repair* found = std::find_if(repairs.begin(), repairs.end(),
                                     [&](auto& each) { return each.interval == interval; });
  return found != repairs.end() ? found : nullptr;
}

}  // namespace

std::string to_string(const Transition& transition) {
  using Event = Transition::Kind;
  const auto phrase =
      lookup<std::string_view>(transition.kind, {{Event::Unstated, ""},
                                                 {Event::Rise, "{} rises"},
                                                 {Event::Fall, "{} falls"},
                                                 {Event::Change, "{} changes"},
                                                 {Event::Start, "START"},
                                                 {Event::Stop, "STOP"},
                                                 {Event::HostSample, "the host samples {}"},
                                                 {Event::HostDrive, "the host drives {}"},
                                                 {Event::ChipDrive, "the chip puts out {}"},
                                                 {Event::ChipRelease, "the chip releases {}"}});
  const auto pins = transition.pins.has(Pin::DB0) ? "DB" : to_string(transition.pins, "or");
  return fmt::format(fmt::runtime(phrase), pins);
}

Time Limits::figure_in(std::size_t index, const Limit& row) const {
  const Time printed = row.figures[index];
  if (overclock == 0_ps || printed == unlisted || row.bound != Bound::AtLeast) return printed;
  const Limits nominal{table, index};
  const Time cycle = nominal[I::Cycle];
  if (overclock > std::max(cycle, nominal[I::Low] + nominal[I::High])) return printed;
  // Hosts round their edges to whole picoseconds, and their clocks are seldom symmetrical.
  if (row.interval == I::Cycle) return std::min(printed, overclock - 1_ps);
  if (row.interval == I::Low || row.interval == I::High) return std::min(printed, overclock / 3);
  return scaled(printed, std::min(1.0, in_seconds(overclock) / in_seconds(cycle)));
}

Time Limits::safe_figure(const Limit& row) const {
  const bool has_second = chip_column && row.bound == Bound::AtLeast;
  return std::max(figure(row), has_second ? figure_in(*chip_column, row) : unlisted);
}

const Limit* Limits::row(Interval interval) const {
  for (const auto& candidate : table->rows) {
    if (candidate.interval == interval && safe_figure(candidate) != unlisted) return &candidate;
  }
  return nullptr;
}

Time Limits::operator[](Interval interval) const {
  const Limit* found = row(interval);
  return found != nullptr ? safe_figure(*found) : 0_ps;
}

bool Limits::cycle_between_falls() const {
  const Limit* cycle = row(I::Cycle);
  return cycle != nullptr && cycle->from.kind == Transition::Kind::Fall;
}

std::string repair(const Limit& row, Time figure, Span<Repair> special) {
  const Repair* found = repair_for(row.interval, special);
  if (found == nullptr && figure == 0_ps) return "change the two lines in the other order";
  if (found == nullptr) found = repair_for(row.interval, usual_repairs);
  return found != nullptr ? fmt::format(fmt::runtime(found->text), to_string(figure)) : "";
}

}  // namespace lcdsim
