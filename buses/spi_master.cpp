#include "spi_master.hpp"

#include <algorithm>

namespace lcdsim {

using I = Interval;

ClockShape SpiMaster::write_shape() const {
  const auto phases = timing_.phases(I::Cycle, I::Low, I::High);
  ClockShape shape{phases.period(), phases.first, phases.first};
  // Data changes as the clock falls, unless that breaks a limit or an override says otherwise.
  shape.setup = std::min(shape.setup, shape.period - timing_[I::DataHold]);
  shape.setup = timing_.at_least(I::DataSetup, shape.setup);
  if (timing_.overridden(I::Cycle) && !timing_.overridden(I::DataSetup)) shape.setup = shape.low;
  if (timing_.overridden(I::DataHold) && !timing_.overridden(I::DataSetup)) {
    shape.setup = shape.period - timing_[I::DataHold];
  }
  shape.setup = std::clamp(shape.setup, 0_ps, shape.period - 1_ps);
  return shape;
}

Time SpiMaster::next_rise(const ClockShape& shape) const {
  const Time after_select = selected_at_ + timing_[to_read_ ? I::ReadSelectSetup : I::SelectSetup];
  return std::max({driver_.now() + shape.lead(), last_rise_ + shape.period, after_select,
                   selected_at_ + timing_[I::SelectSetup]});
}

void SpiMaster::select(bool to_read) {
  to_read_ = to_read;
  const Level idle = mode_ == SpiMode::Mode3 ? Level::High : Level::Low;
  if (driver_.levels()[Pin::SCL] != idle) {
    driver_.wait(1_ns);
    driver_.set(Pin::SCL, idle);
  }
  selected_at_ = std::max(driver_.now() + 1_ns, deselected_at_ + timing_[I::SelectIdle]);
  // An overridden setup time may be shorter than the first low phase, which then starts before CS.
  const Interval setup =
      to_read && timing_.overridden(I::ReadSelectSetup) ? I::ReadSelectSetup : I::SelectSetup;
  const Time lead = write_shape().lead();
  const Time overlap = timing_.overridden(setup) ? std::max(lead - timing_[setup], 0_ps) : 0_ps;
  to_read_ = to_read && !timing_.overridden(I::SelectSetup);
  selected_at_ += overlap;
  driver_.plan(selected_at_, Pin::CS, Level::Low);
  driver_.wait_until(selected_at_ - overlap);
}

void SpiMaster::clock_out(Span<std::uint32_t> words, int bits) {
  if (words.empty()) return;
  const ClockShape shape = write_shape();
  const Time start = std::max(next_rise(shape) - shape.lead(), bus_free_at_);
  driver_.send(Burst{start, shape, Pin::SCL, {Pin::SDA, 1}, bits, words});
  last_rise_ = driver_.now();
  last_fall_ = last_rise_ - shape.low;
}

void SpiMaster::write(Register target, Span<std::uint32_t> bytes) {
  const bool is_data = target == Register::Data;
  if (pins_.address.empty()) {
    nine_bit_words_.assign(bytes.begin(), bytes.end());
    for (auto& word : nine_bit_words_) word = (word & 0xFF) | (is_data ? 0x100 : 0);
    return clock_out(nine_bit_words_, 9);
  }
  const Levels right = Levels::all(pins_.address, is_data ? Level::High : Level::Low);
  const Levels wrong = Levels::all(pins_.address, is_data ? Level::Low : Level::High);
  const bool late = timing_.overridden(I::AddressSetup);
  if (late || driver_.levels().only(pins_.address) != right) {
    driver_.wait_until(last_rise_ + timing_[I::AddressHold]);
    driver_.set(pins_.address, late ? wrong : right);
  }
  if (late) {
    const ClockShape shape = write_shape();
    const Time eighth_rise = next_rise(shape) + 7 * shape.period;
    driver_.plan(eighth_rise - timing_[I::AddressSetup], pins_.address, right);
  }
  clock_out(bytes, 8);
  if (timing_.overridden(I::AddressHold)) {
    driver_.plan(last_rise_ + timing_[I::AddressHold], pins_.address, wrong);
  }
}

void SpiMaster::write_bits(std::uint32_t bits, int count) { clock_out({&bits, 1}, count); }

void SpiMaster::write_two_lanes(Span<std::uint32_t> words, int lane_bits) {
  const ClockShape shape = write_shape();
  for (const std::uint32_t word : words) {
    const std::uint32_t marker = 1U << lane_bits;
    const std::uint32_t second_lane = marker | (word & (marker - 1));
    Time rise = next_rise(shape);
    for (int bit = lane_bits; bit >= 0; --bit, rise += shape.period) {
      const bool one = (second_lane >> bit & 1) != 0;
      driver_.plan(rise - shape.setup, Pin::WR, one ? Level::High : Level::Low);
    }
    write_bits(marker | word >> lane_bits, lane_bits + 1);
  }
}

std::uint32_t SpiMaster::read_bits(int count) {
  auto phases = timing_.phases(I::ReadCycle, I::ReadLow, I::ReadHigh, timing_[I::Access]);
  if (timing_.overridden(I::Access)) phases = {timing_[I::Access], phases.period()};
  std::uint32_t value = 0;
  for (int bit = 0; bit < count; ++bit) {
    const Time high = reading_ ? phases.second : std::max(phases.second, timing_[I::DataHold]);
    driver_.wait_until(last_rise_ + high);
    last_fall_ = driver_.now();
    driver_.set(Pin::SCL, Level::Low);
    if (pins_.output == Pin::SDA) driver_.set(Pin::SDA, Level::Floating);
    driver_.wait(std::max(phases.first, 1_ps));
    value = value << 1 | (driver_.sample().has(pins_.output) ? 1 : 0);
    driver_.set(Pin::SCL, Level::High);
    last_rise_ = driver_.now();
    reading_ = true;
  }
  return value;
}

void SpiMaster::deselect() {
  const Interval hold = reading_ ? I::ReadSelectHold : I::SelectHold;
  const Interval after_fall = reading_ ? I::ReadSelectAfterFall : I::SelectAfterFall;
  if (reading_ && timing_.overridden(I::Turnaround)) {
    // Touches the line at that time, and lets go once the chip has.
    const Time touch = last_rise_ + timing_[I::Turnaround];
    driver_.plan(touch, pins_.output, Level::Unknown);
    driver_.plan(std::max(touch + 1_ps, last_rise_ + timing_.limits()[I::Turnaround]), pins_.output,
                 Level::Floating);
  }
  const bool falls = mode_ == SpiMode::Mode0 || timing_.overridden(after_fall);
  if (falls && !timing_.overridden(hold)) {
    const Time high = reading_ ? timing_[I::ReadHigh] : write_shape().period - write_shape().low;
    last_fall_ = std::max(last_rise_ + high, last_rise_ + timing_[hold] - timing_[after_fall]);
    driver_.plan(last_fall_, Pin::SCL, Level::Low);
  }
  const Time held = last_rise_ + timing_[hold];
  driver_.wait_until(timing_.overridden(hold)
                         ? held
                         : std::max({held, last_fall_ + timing_[after_fall], last_rise_ + 1_ns}));
  driver_.set(Pin::CS, Level::High);
  deselected_at_ = driver_.now();
  if (reading_) bus_free_at_ = deselected_at_ + timing_[I::Turnaround];
  driver_.wait_until(std::max(deselected_at_ + 1_ns, last_rise_ + timing_[I::AddressHold]));
  reading_ = false;
  selected_at_ = never;
  last_rise_ = never;
}

}  // namespace lcdsim
