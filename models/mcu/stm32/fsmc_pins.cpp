#include "fsmc_pins.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

constexpr int ports[] = {'G' - 'A', 'F' - 'A', 'E' - 'A', 'D' - 'A'};
constexpr std::size_t shortest_burst = 8;

}  // namespace

FsmcPins::FsmcPins(Soc& soc) : soc_(soc) {
  const auto add = [&](std::deque<Signal>& lines, std::string_view name, std::size_t first,
                       std::string_view pins) {
    for (const Line pin : lines_in(pins))
      lines.emplace_back(soc, fmt::format("FSMC_{}{}", name, first + lines.size()), pin);
  };
  add(selects_, "NE", 1, "D7 G9 G10 G12");
  add(address_, "A", 0,
      "F0 F1 F2 F3 F4 F5 F12 F13 F14 F15 G0 G1 G2 G3 G4 G5 D11 D12 D13 E3 E4 E5 E6 E2 G13 G14");
  add(data_, "D", 0, "D14 D15 D0 D1 E7 E8 E9 E10 E11 E12 E13 E14 E15 D8 D9 D10");
}

std::map<Pin, Line> FsmcPins::lines(Word bank, Word width) const {
  std::map<Pin, Line> lines;
  const auto add = [&](Pin pin, const Signal& signal) {
    if (signal.pin()) lines.emplace(pin, signal.pin());
  };
  add(Pin::CS, selects_[bank]);
  add(Pin::WR, write_strobe_);
  add(Pin::RD, read_strobe_);
  for (Word index = 0; index < 8 * width; ++index) add(static_cast<Pin>(index), data_[index]);
  return lines;
}

Word FsmcPins::read(Word width, Cycle at) const {
  Word value = 0;
  for (Word index = 0; index < 8 * width; ++index) value |= flag(data_[index].is_high(at), index);
  return value;
}

void FsmcPins::stage(const Step& step) {
  const auto level = [](bool is_high) { return is_high ? Level::High : Level::Low; };
  const auto stage_each = [](std::deque<Signal>& signals, auto level_of) {
    Word index = 0;
    for (Signal& signal : signals) signal.stage(level_of(index++));
  };
  stage_each(selects_, [&](Word bank) { return level(!step.selects || bank != step.place.bank); });
  stage_each(address_, [&](Word line) { return level(bit(step.place.lines, line)); });
  stage_each(data_,
             [&](Word line) { return step.data ? level(bit(*step.data, line)) : Level::Floating; });
  read_strobe_.stage(level(!step.reads));
  write_strobe_.stage(level(!step.writes));
  data_held_ = step.data;
}

void FsmcPins::put_out(const Step& step) {
  stage(step);
  for (const int port : ports) soc_.gpio->drive(port, step.at);
}

FsmcPins::Step FsmcPins::step_of(const Write& write, Phase phase) const {
  switch (phase) {
    case Phase::Select:
      return {write.start, write.place, data_held_, true, false, false};
    case Phase::Fall:
      return {write.start + write.setup, write.place, write.data, true, false, true};
    case Phase::Rise:
      return {write.rise(), write.place, write.data, true, false, false};
    default:
      return {write.end(), write.place, write.data, false, false, false};
  }
}

void FsmcPins::put_out_writes(Cycle until) {
  while (!writes_.empty()) {
    const Write& write = writes_.front();
    const Step step = step_of(write, phase_);
    if (step.at > until) return;
    const bool is_overtaken =
        phase_ == Phase::Select
            ? write.setup == 0
            : phase_ == Phase::Deselect && writes_.size() > 1 && writes_[1].start == step.at;
    if (!is_overtaken) soc_.scheduler.act_for(&write.cause, [&] { put_out(step); });
    if (phase_ == Phase::Rise) send_burst(until);
    if (phase_ == Phase::Deselect) writes_.pop_front();
    phase_ = static_cast<Phase>((static_cast<int>(phase_) + 1) % 4);
  }
}

/// How many writes follow the first at an even pace, and differ from it only in their data.
std::size_t FsmcPins::count_alike(Cycle until) const {
  // The slack decides whether a breach is an error or a warning.
  const auto pace = [](const Write& write, const Write& next) {
    return std::pair(next.start - write.start, next.cause->slack - write.cause->slack);
  };
  const Write& first = writes_[0];
  const auto first_pace = writes_.size() > 1 ? pace(first, writes_[1]) : pace(first, first);
  const auto last =
      std::adjacent_find(writes_.begin(), writes_.end(), [&](auto& before, auto& write) {
        return !(write.place == first.place) || write.setup != first.setup ||
               write.strobe != first.strobe || pace(before, write) != first_pace ||
               write.rise() > until;
      });
  return std::min<std::size_t>(last - writes_.begin(), writes_.size() - 1);
}

/// The display's pins that a write moves, if a burst can stand for what it does to them.
std::optional<PinSet> FsmcPins::burst_pins(Word bank) const {
  const auto own = lines(bank, 2);
  for (const auto& [pin, mcu_pin] : own) {
    if (bit(soc_.gpio->ports[mcu_pin.port()].open_drain, mcu_pin.bit())) return std::nullopt;
  }
  const std::optional<PinSet> pins = soc_.board.wired_as(own);
  if (!pins || !pins->has(Pin::WR)) return std::nullopt;
  const Word data = db0_17.gather(*pins);
  return data != 0 && (data & (data + 1)) == 0 ? pins : std::nullopt;
}

/// As the first write's strobe has risen. The last write of the burst then takes its place.
void FsmcPins::send_burst(Cycle until) {
  const std::size_t count = count_alike(until);
  const Write& first = writes_.front();
  const std::optional<PinSet> pins =
      count >= shortest_burst ? burst_pins(first.place.bank) : std::nullopt;
  if (!pins) return;

  std::vector<std::uint32_t> words(count);
  auto next = writes_.begin();
  for (std::uint32_t& word : words) {
    const Write& write = *++next;
    word = write.data;
    soc_.scheduler.act_for(&write.cause, [&] { soc_.note_edge(soc_.time_of(write.start)); });
  }
  const Clock& clock = soc_.scheduler.clock();
  const Time period = clock.length_of(writes_[1].start - first.start),
             low = clock.length_of(first.strobe);
  Burst burst{{},      {period, low, low},
              Pin::WR, {Pin::DB0, __builtin_popcount(db0_17.gather(*pins))},
              1,       words};
  if (pins->has(Pin::CS) && writes_[1].start > first.end())
    burst.select = {Pin::CS, clock.length_of(1), clock.length_of(first.setup + first.strobe)};
  burst.start = soc_.time_of(first.rise()) + period - burst.lead();

  writes_.erase(writes_.begin(), next);
  soc_.scheduler.act_for(&writes_.front().cause, [&] { soc_.board.transfer(burst); });
  stage(step_of(writes_.front(), Phase::Rise));
  for (const int port : ports) soc_.board.assume(port, soc_.gpio->drive_of(port));
}

}  // namespace lcdsim::mcu::stm32
