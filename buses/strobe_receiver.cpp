#include "strobe_receiver.hpp"

#include "bus_rules.hpp"

namespace lcdsim {

using I = Interval;

struct StrobeReceiver::PulseIntervals {
  Interval cycle, active, idle, select, access;
};

const StrobeReceiver::PulseIntervals& StrobeReceiver::intervals() const {
  static constexpr PulseIntervals write{I::Cycle, I::Active, I::Idle, I::SelectSetup, I::Access};
  static constexpr PulseIntervals read{I::ReadCycle, I::ReadActive, I::ReadIdle, I::ReadSelectSetup,
                                       I::Access};
  static constexpr PulseIntervals ram_read{I::RamReadCycle, I::RamReadActive, I::RamReadIdle,
                                           I::RamReadSelectSetup, I::RamAccess};
  if (access_ == Access::Write) return write;
  return reply_.from_frame_memory ? ram_read : read;
}

StrobeReceiver::Access StrobeReceiver::access_shown(const Wires& wires) const {
  const PinSet ones = wires.ones();
  if (ones.any_of(pins_.select)) return Access::None;
  if (ones.any_of(pins_.enable)) return ones.any_of(pins_.direction) ? Access::Read : Access::Write;
  if (!(pins_.write - ones).empty()) return Access::Write;
  return (pins_.read - ones).empty() ? Access::None : Access::Read;
}

void StrobeReceiver::update(Wires& wires, Checker& checker, Target& target) {
  const Time now = wires.now();
  const Access shown = access_shown(wires);
  // A line that changes together with a strobe is outside the pulse: after its end, before its
  // start.
  const bool other_strobe = shown != access_ && pins_.enable.empty();
  if (access_ != Access::None && (shown == Access::None || other_strobe)) {
    end(wires, checker, target);
  }

  track_qualifiers(wires, checker);
  track_select(wires, checker);
  const PinSet data_lines = data_.sampled_at != never ? sampled_lines_ : target.data_lines();
  if (wires.changed().any_of(data_lines)) data_.change(meters_, checker, now);
  if (read_end_ != never && wires.claimed().any_of(reply_.lines)) {
    meters_.measure(checker, I::Turnaround, std::exchange(read_end_, never), now);
  }

  if (shown == Access::None) return;
  if (access_ == Access::None) {
    access_ = shown;
    begin(wires, checker, target);
  } else if (shown != access_ || (shown == Access::Read && wires.changed().has(pins_.address))) {
    if (access_ == Access::Read) stop_reply(wires);
    access_ = shown;
    if (shown == Access::Read) start_reply(wires, target);
  }
}

void StrobeReceiver::track_qualifiers(const Wires& wires, Checker& checker) {
  // Where a table has no rows of its own for R/W or CS, they count as address lines.
  const auto has_row = [&](Interval interval) { return meters_.dull_from(interval) != never; };
  const PinSet direction = has_row(I::DirectionSetup) ? pins_.direction : PinSet();
  const PinSet select = has_row(I::SelectSetup) ? PinSet() : pins_.select;
  const PinSet address = (pins_.direction - direction) | select | pins_.address;
  for (const auto& [line, pins] : {std::pair{&address_, address}, {&direction_, direction}}) {
    if (!wires.changed().any_of(pins)) continue;
    if (access_ == Access::None) {
      line->steady.change(meters_, checker, wires.now());
    } else {
      line->moved_inside = wires.now();
    }
  }
}

void StrobeReceiver::track_select(const Wires& wires, Checker& checker) {
  if (!wires.changed().any_of(pins_.select)) return;
  if (wires.ones().any_of(pins_.select)) {
    if (unheld_end_ != never) deselected_at_ = wires.now();
    meters_.measure(checker, I::SelectHold, std::exchange(unheld_end_, never), wires.now());
  } else {
    meters_.measure(checker, I::SelectIdle, deselected_at_, wires.now());
    selected_at_ = wires.now();
  }
}

void StrobeReceiver::begin(Wires& wires, Checker& checker, Target& target) {
  const Time now = wires.now();
  const Time previous_start = std::exchange(start_, wires.first() ? never : now);
  if (access_ == Access::Read) start_reply(wires, target);
  if (start_ == never) return;
  meters_.measure(checker, intervals().cycle, previous_start, now);
  meters_.measure(checker, intervals().idle, end_, now);
  meters_.measure(checker, I::SelectWait, std::exchange(deselected_at_, never), now);
  for (Qualifier* line : {&address_, &direction_}) line->steady.sample(meters_, checker, now);
}

void StrobeReceiver::end(Wires& wires, Checker& checker, Target& target) {
  const Time now = wires.now();
  const PinSet before = wires.ones() ^ wires.changed();
  const bool whole = start_ != never;
  const bool stray = !whole || began_during_start_up(now);
  if (stray) address_.moved_inside = direction_.moved_inside = never;
  // A stray strobe has no start that the host chose, so its word has no length.
  Word word{stray ? now : start_, now, register_for(before.has(pins_.address)), 0};

  meters_.measure(checker, intervals().active, start_, now);
  meters_.measure(checker, intervals().select, std::exchange(selected_at_, never), now);
  for (Qualifier* line : {&address_, &direction_}) finish_qualifier(*line, now, checker);
  if (whole) {
    wires.sample((pins_.direction | pins_.address) - wires.changed(), checker);
    end_ = unheld_end_ = now;
  }

  if (access_ == Access::Write) {
    sampled_lines_ = target.data_lines();
    wires.sample(sampled_lines_ - wires.changed(), checker);
    if (whole) data_.sample(meters_, checker, now);
    word.value = db0_17.gather(before);
    if (stray) {
      checker.report(bus_rules::stray_strobe, now, "the first strobe wrote {:02X}h",
                     db0_17.gather(before & sampled_lines_));
    }
    target.write(word);
  } else if (whole) {
    meters_.measure(checker, intervals().access, start_, now);
    stop_reply(wires);
    word.value = db0_17.gather(reply_.ones);
    target.read_done(word);
  }
  access_ = Access::None;
}

/// Whether this is the first pulse of all, and the other lines settled long after its start.
bool StrobeReceiver::began_during_start_up(Time now) const {
  const Time moved = std::max(address_.moved_inside, direction_.moved_inside);
  const Time cycle = meters_.figure(I::Cycle);
  return end_ == never && moved > start_ + cycle && moved < now - cycle;
}

void StrobeReceiver::finish_qualifier(Qualifier& line, Time now, Checker& checker) {
  const Time moved = std::exchange(line.moved_inside, never);
  if (start_ == never) return;
  line.steady.sampled_at = now;
  if (moved == never) return;
  // It came late or left early, whichever is nearer. Either way the interval is negative.
  if (moved - start_ <= now - moved) {
    meters_.measure(checker, line.steady.setup, moved, start_);
  } else {
    meters_.measure(checker, line.steady.hold, now, moved);
  }
}

void StrobeReceiver::start_reply(Wires& wires, const Target& target) {
  if (start_ == never) return;
  reply_ = target.reply(wires.now(), register_for(wires.high(pins_.address)));
  read_end_ = never;
  wires.drive(wires.now() + meters_.figure(intervals().access), reply_.lines,
              Levels::driving(reply_.lines, reply_.ones));
}

void StrobeReceiver::stop_reply(Wires& wires) {
  if (start_ == never) return;
  read_end_ = wires.now();
  wires.release(read_end_ + meters_.figure(I::Turnaround), reply_.lines);
  wires.turn_around(reply_.lines);
}

void StrobeReceiver::host_samples(Time now, PinSet lines, Checker& checker) {
  if (access_ != Access::Read || !lines.any_of(reply_.lines)) return;
  meters_.measure(checker, intervals().access, start_, now);
}

}  // namespace lcdsim
