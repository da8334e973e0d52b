#include "strobe_master.hpp"

#include <algorithm>

namespace lcdsim {

using I = Interval;

/// Lines normally keep their level between transfers. For an overridden setup or hold time to be
/// what the chip sees, they get the opposite level just outside it.
void StrobeMaster::present(PinSet pins, PinSet ones, Interval setup, Time valid_from, Interval hold,
                           Time valid_until) {
  const Levels wrong = Levels::driving(pins, pins - ones);
  if (timing_.overridden(setup)) driver_.plan(bus_free_at_, pins, wrong);
  driver_.plan(valid_from, pins, Levels::driving(pins, ones));
  if (timing_.overridden(hold)) driver_.plan(valid_until, pins, wrong);
}

StrobeMaster::Pulse StrobeMaster::plan_pulse(const Intervals& intervals, Time width, Time data_lead,
                                             Register target, bool reading) {
  const Timing& t = timing_;
  const bool own_select_rows = t.limits().row(I::SelectSetup) != nullptr;
  const bool own_direction_rows = t.limits().row(I::DirectionSetup) != nullptr;
  const Interval direction_setup = own_direction_rows ? I::DirectionSetup : I::AddressSetup;
  const Interval direction_hold = own_direction_rows ? I::DirectionHold : I::AddressHold;
  const Time legal_setup = t.limits()[I::AddressSetup];
  const Time select_lead = own_select_rows ? t[intervals.select] - width : legal_setup;
  const Time select_tail = own_select_rows ? t[I::SelectHold] : t.limits()[I::AddressHold];
  // An overridden width or wait cannot be met while the cycle stretches it.
  const Time cycle =
      t.overridden(intervals.idle) && !t.overridden(intervals.cycle) ? 0_ps : t[intervals.cycle];
  // Nor can an overridden cycle be met while the wait between pulses stretches it.
  const Time idle =
      t.overridden(intervals.cycle) && !t.overridden(intervals.idle) ? 0_ps : t[intervals.idle];

  const Time lead =
      std::max({t[I::AddressSetup], t[direction_setup], select_lead, data_lead, 0_ps});
  const Time earliest = std::max(driver_.now(), reading ? never : bus_free_at_ - width);
  Pulse pulse{};
  pulse.start = std::max({earliest + lead + 1_ns, last_start_ + cycle, last_end_ + idle,
                          deselected_at_ + t[I::SelectWait]});
  if (!reading) pulse.start = std::max(pulse.start, bus_free_at_ + data_lead + 1_ns);
  pulse.end = pulse.start + width;
  pulse.over = pulse.end + std::max({t[I::AddressHold], t[direction_hold], select_tail, 0_ps});

  const Time free_at = std::exchange(bus_free_at_, never);
  present(pins_.address, target == Register::Data ? pins_.address : PinSet(), I::AddressSetup,
          pulse.start - t[I::AddressSetup], I::AddressHold, pulse.end + t[I::AddressHold]);
  const PinSet direction = reading ? pins_.direction : PinSet();
  if (own_direction_rows) {
    present(pins_.direction, direction, direction_setup, pulse.start - t[direction_setup],
            direction_hold, pulse.end + t[direction_hold]);
  } else {
    driver_.plan(pulse.start - legal_setup, pins_.direction,
                 Levels::driving(pins_.direction, direction));
  }
  bus_free_at_ = free_at;

  const bool exact_select = own_select_rows && t.overridden(intervals.select);
  driver_.plan(pulse.start - (exact_select ? select_lead : std::max(select_lead, 0_ps)),
               pins_.select, Level::Low);
  const PinSet strobe = pins_.enable | (reading ? pins_.read : pins_.write);
  driver_.plan(pulse.start, strobe, Levels::driving(strobe, pins_.enable));
  driver_.plan(pulse.end, strobe, Levels::driving(strobe, strobe - pins_.enable));
  deselected_at_ = pulse.end + select_tail;
  driver_.plan(deselected_at_, pins_.select, Level::High);
  last_start_ = pulse.start;
  last_end_ = pulse.end;
  return pulse;
}

void StrobeMaster::write(Register target, Lines lines, std::uint32_t value) {
  const Time width = timing_.overridden(I::Idle) || timing_.overridden(I::Cycle)
                         ? timing_.phases(I::Cycle, I::Active, I::Idle).first
                         : std::max(timing_[I::Active], 1_ps);
  // Data that is set as the pulse starts has all of it to settle.
  const Time setup = timing_.at_least(I::DataSetup, width);
  const Pulse pulse = plan_pulse({I::Cycle, I::Active, I::Idle, I::SelectSetup}, width,
                                 setup - width, target, false);
  if (timing_.overridden(I::Turnaround) && bus_free_at_ != never) {
    driver_.plan(bus_free_at_, lines.pins(), Level::Unknown);
  }
  const Time held = pulse.end + timing_[I::DataHold];
  present(lines.pins(), lines.spread(value), I::DataSetup, pulse.end - std::max(setup, 1_ps),
          I::DataHold, held);
  bus_free_at_ = never;
  driver_.wait_until(std::max({pulse.over, held, pulse.end + 1_ps}));
}

std::uint32_t StrobeMaster::read(Register source, Lines lines, bool from_frame_memory) {
  const Intervals intervals =
      from_frame_memory
          ? Intervals{I::RamReadCycle, I::RamReadActive, I::RamReadIdle, I::RamReadSelectSetup}
          : Intervals{I::ReadCycle, I::ReadActive, I::ReadIdle, I::ReadSelectSetup};
  const Interval access = from_frame_memory ? I::RamAccess : I::Access;
  Time width = timing_.at_least(intervals.active, timing_[access]);
  if (timing_.overridden(access)) {
    width = timing_[access];
  } else if (timing_.overridden(intervals.idle) || timing_.overridden(intervals.cycle)) {
    width = timing_.phases(intervals.cycle, intervals.active, intervals.idle, width).first;
  }
  width = std::max(width, 1_ps);
  driver_.set(lines.pins() | db0_7.pins(), Level::Floating);
  const Pulse pulse = plan_pulse(intervals, width, 0_ps, source, true);
  driver_.wait_until(pulse.end);
  const std::uint32_t value = lines.gather(driver_.sample());
  bus_free_at_ = pulse.end + timing_[I::Turnaround];
  driver_.wait_until(timing_.overridden(I::Turnaround) ? std::min(pulse.over, bus_free_at_)
                                                       : std::max(pulse.over, pulse.end + 1_ps));
  return value;
}

}  // namespace lcdsim
