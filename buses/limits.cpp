#include "limits.hpp"

#include <fmt/core.h>

namespace lcdsim {
namespace {

std::string_view repair_pattern(Interval interval) {
  using I = Interval;
  constexpr struct {
    Interval first, last;
    std::string_view pattern;
  } patterns[] = {
      {I::Cycle, I::Cycle, "slow down, so that each cycle takes at least {}"},
      {I::Active, I::High, "make this phase last at least {}"},
      {I::ReadCycle, I::ReadCycle, "slow down for reads, so that each cycle takes at least {}"},
      {I::RamReadCycle, I::RamReadCycle, "slow down for RAM reads, to at least {} a cycle"},
      {I::ReadActive, I::RamReadIdle, "when reading, make this phase last at least {}"},
      {I::AddressSetup, I::AddressSetup, "set the line first, at least {} ahead of the edge"},
      {I::DirectionSetup, I::DirectionSetup, "set R/W first, at least {} before the strobe"},
      {I::DataSetup, I::DataSetup, "put the data out at least {} before the edge that takes it"},
      {I::AddressHold, I::DataHold, "leave the lines alone for {} after the edge"},
      {I::LatestData, I::LatestData, "change SDA within {} of SCL falling, or keep SCL low longer"},
      {I::SelectSetup, I::RamReadSelectSetup, "lower CS at least {} before the first edge"},
      {I::SelectHold, I::ReadSelectAfterFall, "wait {} after the last edge before raising CS"},
      {I::SelectIdle, I::SelectWait, "after raising CS, wait {} before the next transfer"},
      {I::Access, I::RamAccess, "give the chip {} to put its data out before sampling it"},
      {I::Turnaround, I::Turnaround, "after a read, wait {} before driving the data lines"},
      {I::StartSetup, I::StopSetup, "keep SCL high for {} on this side of the SDA edge"},
      {I::BusFree, I::BusFree, "after STOP, wait {} before the next START"},
      {I::SyncSetup, I::EnableHold, "change the line at least {} away from the sampling edge"},
      {I::ResetPulse, I::ResetPulse, "hold RESET low for at least {}"},
      {I::FrameEarly, I::FrameLate, "change FR within {} of the falling edge of CL"},
  };
  for (const auto& entry : patterns) {
    if (entry.first <= interval && interval <= entry.last) return entry.pattern;
  }
  return {};
}

}  // namespace

const Limit* Limits::row(Interval interval) const {
  for (const auto& candidate : table->rows) {
    if (candidate.interval == interval && figure(candidate) != unlisted) return &candidate;
  }
  return nullptr;
}

Time Limits::operator[](Interval interval) const {
  const Limit* found = row(interval);
  return found != nullptr ? figure(*found) : 0_ps;
}

std::string repair(const Limit& row, Time figure) {
  if (figure == 0_ps) return "change the two lines in the other order";
  return fmt::format(fmt::runtime(repair_pattern(row.interval)), to_string(figure));
}

}  // namespace lcdsim
