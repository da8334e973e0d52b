#include "memory_controller.hpp"

#include <algorithm>

namespace lcdsim::capi {

MemoryController::Phases MemoryController::legal_writes(const Limits& limits) {
  using I = Interval;
  const auto longest = [&](std::initializer_list<Interval> intervals) {
    Time time = 1_ns;
    for (const Interval interval : intervals) time = std::max(time, limits[interval]);
    return time;
  };
  Phases phases{longest({I::AddressSetup, I::DirectionSetup}),
                longest({I::Active, I::DataSetup, I::SelectSetup}),
                {},
                longest({I::AddressHold, I::DirectionHold, I::DataHold, I::SelectHold}),
                longest({I::SelectWait, I::SelectIdle})};
  const Time gap = std::max(limits[I::Idle], limits[I::Cycle] - phases.write);
  phases.idle = std::max(phases.idle, gap - phases.setup - phases.hold);
  return phases;
}

MemoryController::MemoryController(const Port& port, const Phases& phases)
    : phases_(phases),
      port_(port),
      data_(port.pins & db0_17.pins()),
      address_(port.pins & (Pin::RS | Pin::A0 | Pin::DC)),
      controls_(port.pins &
                (chip_selects | Pin::RW | Pin::E | Pin::E1 | Pin::E2 | Pin::WR | Pin::RD)),
      data_lines_(data_.list()) {}

PinSet MemoryController::cycle(Driver& driver, unsigned address,
                               std::optional<PinSet> written) const {
  const PinSet other_chip = address < 2 ? Pin::E2 | Pin::CS2 : Pin::E1 | Pin::CS1;
  const PinSet own = controls_ - other_chip;
  const PinSet strobe = own & (Pin::E | Pin::E1 | Pin::E2 | (written ? Pin::WR : Pin::RD));
  driver.set(controls_ & chip_selects, Levels::driving(chip_selects, other_chip));
  driver.set(address_, address % 2 == 1 ? Level::High : Level::Low);
  driver.set(own & Pin::RW, written ? Level::Low : Level::High);
  if (!written) driver.set(data_, Level::Floating);
  driver.wait(phases_.setup);
  driver.set(strobe, Levels::driving(strobe, strobe - port_.idle_high));
  if (written) driver.set(data_, Levels::driving(data_, *written));
  driver.wait(written ? phases_.write : phases_.read);
  const PinSet ones = written ? PinSet() : driver.sample(data_);
  driver.set(strobe, port_.idle());
  driver.wait(phases_.hold);
  driver.set(own & chip_selects, Level::High);
  driver.wait(phases_.idle);
  return ones;
}

void MemoryController::write(Driver& driver, unsigned address, std::uint32_t value) const {
  PinSet ones;
  for (std::size_t bit = 0; bit < data_lines_.size(); ++bit)
    ones |= (value >> bit & 1) != 0 ? data_lines_[bit] : PinSet();
  cycle(driver, address, ones);
}

void MemoryController::write_many(Driver& driver, unsigned address,
                                  Span<std::uint32_t> values) const {
  const Lines lines{data_lines_[0], static_cast<int>(data_lines_.size())};
  Burst burst{{}, {write_cycle(), phases_.write, phases_.write},         Pin::WR, lines, 1,
              {}, {Pin::CS, phases_.hold, phases_.setup + phases_.write}};
  const bool has_bursts =
      controls_.has(Pin::WR) && controls_.has(Pin::CS) && lines.pins() == data_ && burst.valid();
  do {
    write(driver, address, values[0]);
    values = values.from(1);
  } while (!has_bursts && !values.empty());
  if (values.empty()) return;
  burst.words = values;
  burst.start = driver.now() - phases_.idle;
  driver.send(burst);
  driver.wait(phases_.hold);
  driver.set(Pin::CS, Level::High);
  driver.wait(phases_.idle);
}

std::uint32_t MemoryController::read(Driver& driver, unsigned address) const {
  const PinSet ones = cycle(driver, address, std::nullopt);
  std::uint32_t value = 0;
  for (std::size_t bit = 0; bit < data_lines_.size(); ++bit)
    value |= (ones.has(data_lines_[bit]) ? 1U : 0U) << bit;
  return value;
}

}  // namespace lcdsim::capi
