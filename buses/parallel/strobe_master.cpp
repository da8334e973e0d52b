#include "strobe_master.hpp"

#include <algorithm>

namespace lcdsim {

using I = Interval;

/// Lines normally keep their level between transfers. For an overridden setup or hold time to be
/// what the chip sees, they get the opposite level just outside it.
void StrobeMaster::present(PinSet pins, PinSet ones, Interval setup, Time valid_from, Interval hold,
                           Time valid_until) {
  const Levels wrong = Levels::driving(pins, pins - ones);
  const Time free_at = pins.any_of(db0_17.pins()) ? bus_free_at_ : never;
  if (timing_.overridden(setup)) driver_.plan(free_at, pins, wrong);
  driver_.plan(valid_from, pins, Levels::driving(pins, ones));
  if (timing_.overridden(hold)) driver_.plan(valid_until, pins, wrong);
}

StrobeMaster::Shape StrobeMaster::shape_of(const PulseIntervals& kind, Time width) const {
  const Timing& t = timing_;
  const Limits& legal = t.limits();
  Shape shape{std::max(width, 1_ps), {}, {}, {}};
  // A line that moves inside the pulse counts against the nearer edge.
  for (const I interval : {I::AddressSetup, I::AddressHold, I::DirectionSetup, I::DirectionHold}) {
    if (-2 * t[interval] < shape.width) continue;
    if (t.overridden(kind.active) || t.overridden(kind.cycle)) {
      throw t.conflict({interval, kind.active, kind.cycle},
                       "the line would move in the other half of the pulse");
    }
    shape.width = 2_ps - 2 * t[interval];
  }
  if (t.overridden(kind.idle)) {
    shape.gap = std::max(t[kind.idle], 1_ps);
  } else if (t.overridden(kind.cycle)) {
    shape.gap = t[kind.cycle] - shape.width;
  }

  // R/W and CS without rows of their own keep the address lines' legal timing.
  const auto own_or = [&](Interval own, Time time, Interval shared) {
    return legal.row(own) != nullptr ? time : legal[shared];
  };
  const Time select_lead = t[kind.select] - shape.width;
  shape.before = {
      t[I::AddressSetup], own_or(I::DirectionSetup, t[I::DirectionSetup], I::AddressSetup),
      own_or(I::SelectSetup, t.overridden(kind.select) ? select_lead : std::max(select_lead, 0_ps),
             I::AddressSetup),
      0_ps};
  shape.after = {t[I::AddressHold], own_or(I::DirectionHold, t[I::DirectionHold], I::AddressHold),
                 own_or(I::SelectSetup, t[I::SelectHold], I::AddressHold), 0_ps};
  if (&kind == &PulseIntervals::write) {
    // Data that is set as the pulse starts has all of it to settle.
    shape.before.data = std::max(t.at_least(I::DataSetup, shape.width), 1_ps) - shape.width;
    shape.after.data = t[I::DataHold];
  }
  if (shape.gap) squeeze(shape, kind);
  return shape;
}

/// Fits everything between two pulses into the gap, at the cost of what is not overridden.
void StrobeMaster::squeeze(Shape& shape, const PulseIntervals& kind) const {
  const Timing& t = timing_;
  const Time room = *shape.gap - 1_ps;
  const bool select_is_fixed = t.overridden(kind.select) || t.overridden(I::SelectHold) ||
                               t.overridden(I::SelectWait) || t.overridden(I::SelectIdle);
  const Time select_high = std::max(t[I::SelectWait], shape.before.select + 1_ps);
  shape.stays_selected = !select_is_fixed && shape.after.select + select_high > *shape.gap;

  using Side = std::array<std::pair<Time*, Interval>, 4>;
  const Side before{{{&shape.before.address, I::AddressSetup},
                     {&shape.before.direction, I::DirectionSetup},
                     {&shape.before.select, kind.select},
                     {&shape.before.data, I::DataSetup}}};
  const Side after{{{&shape.after.address, I::AddressHold},
                    {&shape.after.direction, I::DirectionHold},
                    {&shape.after.select, I::SelectHold},
                    {&shape.after.data, I::DataHold}}};
  const auto fixed = [&](const Side& side) {
    Time longest{};
    for (const auto& [time, interval] : side)
      longest = std::max(longest, t.overridden(interval) ? *time : 0_ps);
    return longest;
  };
  const Time fixed_wait = t.overridden(I::SelectWait) ? t[I::SelectWait] : 0_ps;
  const Time fixed_lead = std::max(fixed(before), fixed_wait), fixed_tail = fixed(after);
  if (fixed_lead + fixed_tail > room) {
    throw t.conflict({kind.cycle, kind.active, kind.idle, kind.select, I::AddressSetup,
                      I::AddressHold, I::DirectionSetup, I::DirectionHold, I::DataSetup,
                      I::DataHold, I::SelectHold, I::SelectWait},
                     fmt::format("only {} lie between two strobes", to_string(*shape.gap)));
  }
  const Time tail = std::max(fixed_tail, std::min(shape.after.longest(), room / 2));
  const Time lead = std::max(fixed_lead, std::min(shape.before.longest(), room - tail));
  for (const auto& [time, interval] : before) *time = std::min(*time, lead);
  for (const auto& [time, interval] : after) *time = std::min(*time, room - lead);
}

Time StrobeMaster::earliest_start(const Shape& shape, PinSet strobe, bool reading) const {
  const Timing& t = timing_;
  const PulseIntervals& last = *last_kind_;
  const Time lead = shape.before.longest() + (shape.gap ? 1_ps : 1_ns);
  Time start = driver_.now() + lead;
  if (!reading) start = std::max(start, bus_free_at_ + std::max(shape.before.data, 0_ps) + 1_ns);
  // Data is not set up while the chip still drives against it.
  if (!reading && bus_free_at_ != never && t.overridden(I::DataSetup)) {
    start = std::max(start, last_end_ + t.limits()[I::Turnaround] + shape.before.data + 1_ns);
  }
  // An override is only what the chip sees if no limit stretches it.
  if (t.overridden(last.idle) || !t.overridden(last.cycle)) {
    start = std::max(start, last_end_ + t[last.idle]);
  }
  if ((t.overridden(last.cycle) || !t.overridden(last.idle)) &&
      cycle_binds(t.limits().row(last.cycle), strobe)) {
    const bool between_ends = !pins_.enable.empty() && t.limits().cycle_between_falls();
    start = std::max(start, (between_ends ? last_end_ - shape.width : last_start_) + t[last.cycle]);
  }
  if (t.overridden(I::SelectWait))
    return std::max(start, last_end_ + shape.after.select + t[I::SelectWait]);
  return shape.gap && !shape.stays_selected ? start
                                            : std::max(start, deselected_at_ + t[I::SelectWait]);
}

void StrobeMaster::plan_select(const PulseIntervals& kind, const Shape& shape, const Pulse& pulse) {
  const Timing& t = timing_;
  const bool rises_late = t.overridden(I::SelectWait), falls_early = t.overridden(I::SelectIdle);
  if ((rises_late && t.overridden(I::SelectHold)) ||
      ((rises_late || falls_early) && t.overridden(kind.select)) || (rises_late && falls_early)) {
    throw t.conflict({I::SelectWait, I::SelectIdle, I::SelectHold, kind.select},
                     "they place the same pulse of CS; override one of them");
  }
  const Time selects_at = pulse.start - shape.before.select;
  driver_.set(left_selected_ - pins_.select, Level::High);
  if (rises_late) driver_.plan(pulse.start - t[I::SelectWait], pins_.select, Level::High);
  driver_.plan(rises_late ? pulse.start : selects_at, pins_.select, Level::Low);

  const bool stays = shape.stays_selected || rises_late;
  left_selected_ = stays ? pins_.select : PinSet();
  deselected_at_ = stays ? never : pulse.end + shape.after.select;
  if (stays) return;
  driver_.plan(deselected_at_, pins_.select, Level::High);
  if (falls_early) driver_.plan(deselected_at_ + t[I::SelectIdle], pins_.select, Level::Low);
}

StrobeMaster::Pulse StrobeMaster::plan_pulse(const PulseIntervals& kind, const Shape& shape,
                                             Register target) {
  const bool reading = &kind != &PulseIntervals::write;
  const PinSet strobe = pins_.enable | (reading ? pins_.read : pins_.write);
  Pulse pulse{earliest_start(shape, strobe, reading), {}, {}};
  if (timing_.overridden(I::SelectIdle)) {
    pulse.start = std::max(pulse.start, deselected_at_ + timing_[I::SelectIdle]);
  }
  pulse.end = pulse.start + shape.width;
  pulse.over = pulse.end + shape.after.longest();

  present(pins_.address, target == Register::Data ? pins_.address : PinSet(), I::AddressSetup,
          pulse.start - shape.before.address, I::AddressHold, pulse.end + shape.after.address);
  present(pins_.direction, reading ? pins_.direction : PinSet(), I::DirectionSetup,
          pulse.start - shape.before.direction, I::DirectionHold,
          pulse.end + shape.after.direction);
  plan_select(kind, shape, pulse);
  driver_.plan(pulse.start, strobe, Levels::driving(strobe, pins_.enable));
  driver_.plan(pulse.end, strobe, Levels::driving(strobe, strobe - pins_.enable));
  last_kind_ = &kind;
  last_start_ = pulse.start;
  last_end_ = pulse.end;
  return pulse;
}

StrobeMaster::Shape StrobeMaster::write_shape() const {
  const bool is_paced = timing_.overridden(I::Idle) || timing_.overridden(I::Cycle);
  return shape_of(PulseIntervals::write, is_paced
                                             ? timing_.phases(I::Cycle, I::Active, I::Idle).first
                                             : timing_[I::Active]);
}

void StrobeMaster::write_many(Register target, Lines lines, Span<std::uint32_t> values) {
  constexpr std::size_t fewest = 8;
  constexpr I others[] = {I::AddressSetup, I::AddressHold, I::DataSetup,  I::DataHold,
                          I::SelectSetup,  I::SelectHold,  I::SelectWait, I::SelectIdle};
  const auto write_next = [&] {
    write(target, lines, values[0]);
    values = values.from(1);
    return last_end_;
  };
  if (values.size() >= fewest && pins_.enable.empty() &&
      std::none_of(std::begin(others), std::end(others),
                   [&](I each) { return timing_.overridden(each); })) {
    // Two words show the pace, and the last one leaves the bus at rest.
    const Time first_end = write_next(), period = write_next() - first_end;
    const Shape shape = write_shape();
    Burst burst{{},      {period, shape.width, shape.width + shape.before.data},
                Pin::WR, lines,
                1,       values.first(values.size() - 1)};
    if (!shape.stays_selected)
      burst.select = {pins_.select, shape.after.select, shape.width + shape.before.select};
    burst.start = last_end_ + period - burst.lead();
    if (burst.valid()) {
      driver_.send(burst);
      last_end_ = burst.end();
      last_start_ = last_end_ - shape.width;
      if (!shape.stays_selected)
        driver_.plan(deselected_at_ = last_end_ + shape.after.select, pins_.select, Level::High);
      driver_.wait(std::max(shape.after.longest(), shape.gap ? 0_ps : 1_ps));
      values = values.from(burst.words.size());
    }
  }
  while (!values.empty()) write_next();
}

void StrobeMaster::write(Register target, Lines lines, std::uint32_t value) {
  const Shape shape = write_shape();
  const Pulse pulse = plan_pulse(PulseIntervals::write, shape, target);
  if (timing_.overridden(I::Turnaround) && bus_free_at_ != never) {
    driver_.plan(bus_free_at_, lines.pins(), Level::Unknown);
  }
  present(lines.pins(), lines.spread(value), I::DataSetup, pulse.start - shape.before.data,
          I::DataHold, pulse.end + shape.after.data);
  bus_free_at_ = never;
  driver_.wait_until(std::max(pulse.over, pulse.end + (shape.gap ? 0_ps : 1_ps)));
}

std::uint32_t StrobeMaster::read(Register source, Lines lines, bool from_frame_memory) {
  const Timing& t = timing_;
  const PulseIntervals& kind = from_frame_memory ? PulseIntervals::ram_read : PulseIntervals::read;
  Time width = t.at_least(kind.active, t[kind.access]);
  if (t.overridden(kind.idle) || t.overridden(kind.cycle)) {
    width = t.phases(kind.cycle, kind.active, kind.idle, width).first;
  } else if (t.overridden(kind.access) && !t.overridden(kind.active)) {
    width = t[kind.access];
  }
  const Shape shape = shape_of(kind, width);
  const Time sample_after =
      t.overridden(kind.access) ? std::max(t[kind.access], 1_ps) : shape.width;
  if (sample_after > shape.width) {
    throw t.conflict({kind.access, kind.active, kind.cycle, kind.idle},
                     "the strobe would end before the host samples");
  }
  driver_.set(lines.pins() | db0_7.pins(), Level::Floating);
  const Pulse pulse = plan_pulse(kind, shape, source);
  driver_.wait_until(pulse.start + sample_after);
  const std::uint32_t value = lines.gather(driver_.sample(lines.pins()));
  bus_free_at_ = pulse.end + t[I::Turnaround];
  driver_.wait_until(t.overridden(I::Turnaround) ? std::min(pulse.over, bus_free_at_)
                                                 : std::max(pulse.over, pulse.end + 1_ps));
  return value;
}

}  // namespace lcdsim
