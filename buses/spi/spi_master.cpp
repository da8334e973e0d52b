#include "spi_master.hpp"

#include <algorithm>

namespace lcdsim {

using I = Interval;

void send_in_mode(Driver& driver, Burst burst, SpiMode mode) {
  if (changes_on_rise(mode)) burst.shape.setup = 0_ps;
  if (mode != SpiMode::Mode2 || burst.words.empty()) return driver.send(burst);
  driver.wait_until(burst.start);
  driver.set(Pin::SDA, (burst.words[0] >> (burst.beats - 1) & 1) != 0 ? Level::High : Level::Low);
  const auto ahead = one_bit_ahead(burst.words, burst.beats);
  burst.words = ahead;
  driver.send(burst);
}

ClockShape SpiMaster::write_shape() const {
  const Timing& t = timing_;
  if (changes_on_rise(mode_) && (t.overridden(I::DataSetup) || t.overridden(I::DataHold))) {
    throw t.conflict({I::DataSetup, I::DataHold}, "in SPI modes 1 and 2, SDA changes as SCL rises");
  }
  auto phases = t.phases(I::Cycle, I::Low, I::High);
  t.make_room(phases, I::Cycle, I::Low, I::High, I::DataSetup, I::DataHold);
  // Data changes as the clock falls, unless that breaks a limit or an override says otherwise.
  ClockShape shape{phases.period(), phases.first, phases.first};
  if (t.overridden(I::DataSetup)) {
    shape.setup = t[I::DataSetup];
  } else if (t.overridden(I::DataHold)) {
    shape.setup = shape.period - t[I::DataHold];
  } else if (!t.overridden(I::Cycle)) {
    shape.setup = std::max(t[I::DataSetup], std::min(shape.setup, shape.period - t[I::DataHold]));
  }
  shape.setup = std::clamp(shape.setup, 1_ps, shape.period - 1_ps);
  return shape;
}

Time SpiMaster::next_rise(const ClockShape& shape) const {
  const Time after_select = selected_at_ + timing_[to_read_ ? I::ReadSelectSetup : I::SelectSetup];
  return std::max({driver_.now() + shape.lead(), last_rise_ + shape.period, after_select,
                   selected_at_ + timing_[I::SelectSetup]});
}

void SpiMaster::select(bool to_read) {
  to_read_ = to_read;
  const Level idle = clock_idles_high(mode_) ? Level::High : Level::Low;
  if (driver_.levels()[Pin::SCL] != idle) {
    driver_.wait(1_ns);
    driver_.set(Pin::SCL, idle);
  }

  // An overridden setup time may be shorter than the first low phase, which then starts before CS.
  const Interval setup =
      to_read && timing_.overridden(I::ReadSelectSetup) ? I::ReadSelectSetup : I::SelectSetup;
  const Time lead = write_shape().lead();
  const Time overlap = timing_.overridden(setup) ? std::max(lead - timing_[setup], 0_ps) : 0_ps;
  to_read_ = to_read && !timing_.overridden(I::SelectSetup);
  if (timing_.overridden(I::SelectIdle) && overlap >= timing_[I::SelectIdle] && overlap > 0_ps) {
    throw timing_.conflict({I::SelectIdle, setup},
                           "the next clock would start before CS has risen");
  }
  const Time pause = timing_.overridden(I::SelectIdle) ? 0_ps : 1_ns;
  selected_at_ = std::max(driver_.now() + pause + overlap, deselected_at_ + timing_[I::SelectIdle]);
  driver_.plan(selected_at_, Pin::CS, Level::Low);
  driver_.wait_until(selected_at_ - overlap);
}

void SpiMaster::clock_out(Span<std::uint32_t> words, int bits) {
  if (words.empty()) return;
  const ClockShape shape = write_shape();
  const Time start = std::max(next_rise(shape) - shape.lead(), bus_free_at_);
  Burst burst{start, shape, Pin::SCL, {Pin::SDA, 1}, bits, words};
  const Time hold = std::max(timing_[I::DataHold], 1_ps);
  if (timing_.overridden(I::DataHold) && shape.setup + hold < shape.period) {
    // Between the hold of one bit and the setup of the next, SDA has the wrong level.
    for (std::size_t index = 0; index < words.size() * bits; ++index) {
      const std::uint32_t bit = words[index / bits] >> (bits - 1 - index % bits) & 1;
      driver_.send(Burst{burst.start, shape, Pin::SCL, {Pin::SDA, 1}, 1, {&bit, 1}});
      driver_.plan(driver_.now() + hold, Pin::SDA, bit != 0 ? Level::Low : Level::High);
      burst.start += shape.period;
    }
  } else {
    send_in_mode(driver_, burst, mode_);
  }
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
    driver_.wait_until(std::max(address_free_at_, last_rise_ + timing_[I::AddressHold]));
    driver_.set(pins_.address, late ? wrong : right);
  }
  if (late) {
    const ClockShape shape = write_shape();
    driver_.wait(timing_[I::AddressSetup] - shape.lead() - 7 * shape.period + 1_ps);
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

Timing::Phases SpiMaster::read_phases() const {
  const Timing& t = timing_;
  auto phases = t.phases(I::ReadCycle, I::ReadLow, I::ReadHigh, t[I::Access]);
  if (!t.overridden(I::Access)) return phases;
  if (!t.overridden(I::ReadLow) && !t.overridden(I::ReadCycle)) {
    return {std::max(t[I::Access], 1_ps), t.at_least(I::ReadHigh, phases.period())};
  }
  if (t[I::Access] <= phases.first) return phases;
  throw t.conflict({I::Access, I::ReadLow, I::ReadHigh, I::ReadCycle},
                   "SCL would rise before the host samples");
}

std::uint32_t SpiMaster::read_bits(int count) {
  const auto phases = read_phases();
  const Time sample_after =
      timing_.overridden(I::Access) ? std::max(timing_[I::Access], 1_ps) : phases.first;
  std::uint32_t value = 0;
  for (int bit = 0; bit < count; ++bit) {
    const ClockShape written = write_shape();
    const Time high = reading_ ? phases.second
                               : std::max({phases.second, timing_[I::DataHold],
                                           written.period - std::min(written.low, phases.first)});
    driver_.wait_until(last_rise_ + high);
    last_fall_ = driver_.now();
    driver_.set(Pin::SCL, Level::Low);
    if (pins_.output == Pin::SDA) driver_.set(Pin::SDA, Level::Floating);
    driver_.wait(sample_after);
    value = value << 1 | (driver_.sample(pins_.output).has(pins_.output) ? 1 : 0);
    driver_.wait_until(last_fall_ + phases.first);
    driver_.set(Pin::SCL, Level::High);
    last_rise_ = driver_.now();
    reading_ = true;
  }
  return value;
}

void SpiMaster::deselect(bool mid_reply) {
  const Timing& t = timing_;
  const Interval hold = reading_ ? I::ReadSelectHold : I::SelectHold;
  const Interval after_fall = reading_ ? I::ReadSelectAfterFall : I::SelectAfterFall;
  const Time held = last_rise_ + std::max(t[hold], 1_ps);
  if (t.overridden(hold) && t.overridden(after_fall)) {
    last_fall_ = held - t[after_fall];
    if (last_fall_ <= last_rise_)
      throw t.conflict({hold, after_fall}, "SCL would fall before it has risen");
    driver_.plan(last_fall_, Pin::SCL, Level::Low);
  } else if (t.overridden(after_fall) || (!clock_idles_high(mode_) && !t.overridden(hold))) {
    const ClockShape shape = write_shape();
    const Time high = reading_ ? read_phases().second : shape.period - shape.low;
    last_fall_ = std::max(last_rise_ + high, held - t[after_fall]);
    driver_.plan(last_fall_, Pin::SCL, Level::Low);
  }
  deselected_at_ = std::max(
      driver_.now(),
      t.overridden(hold) ? held : std::max({held, last_fall_ + t[after_fall], last_rise_ + 1_ns}));
  if (reading_ && t.overridden(I::Turnaround)) {
    // Touches the line at that time, and lets go once the chip has.
    const Time ended = mid_reply ? deselected_at_ : last_rise_;
    const Time touch = ended + t[I::Turnaround];
    driver_.plan(touch, pins_.output, Level::Unknown);
    bus_free_at_ = std::max(touch + 1_ps, ended + t.limits()[I::Turnaround]);
    driver_.plan(bus_free_at_, pins_.output, Level::Floating);
  }
  if (reading_) bus_free_at_ = std::max(bus_free_at_, deselected_at_ + t[I::Turnaround]);
  driver_.wait_until(deselected_at_);
  driver_.set(Pin::CS, Level::High);
  // write() holds the address line by itself, so a fixed time with CS high need not wait for it.
  address_free_at_ = last_rise_ + t[I::AddressHold];
  driver_.wait_until(t.overridden(I::SelectIdle)
                         ? deselected_at_ + 1_ps
                         : std::max(deselected_at_ + 1_ns, address_free_at_));
  reading_ = false;
  selected_at_ = never;
  last_rise_ = never;
}

}  // namespace lcdsim
