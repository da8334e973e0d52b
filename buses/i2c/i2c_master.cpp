#include "i2c_master.hpp"

#include <algorithm>

namespace lcdsim {

using I = Interval;

Timing::Phases I2cMaster::phases() const {
  const Timing& t = timing_;
  auto result = t.phases(I::Cycle, I::Low, I::High);
  if (t.overridden(I::Low) || (t.overridden(I::Cycle) && t.overridden(I::High))) return result;
  // The maximum hold time binds only a low phase that is no longer than its limit.
  Time low = result.first;
  if (t.overridden(I::Access)) low = std::max(t[I::Access], 2_ps);
  if (t.overridden(I::LatestData)) low = std::max(t[I::Low], t[I::LatestData] + 1_ps);
  if (t.overridden(I::DataSetup)) {
    low = t.overridden(I::LatestData) ? t[I::LatestData] + t[I::DataSetup]
                                      : std::max({low, t[I::Low] + 1_ns, t[I::DataSetup] + 1_ns});
  }
  if (t.overridden(I::Cycle)) {
    low = std::min(low, result.period() - std::min(t[I::Spike] + 1_ps, result.second));
    return {low, result.period() - low};
  }
  return {low, t.at_least(I::High, result.period() - low)};
}

bool I2cMaster::rise_with(bool one) {
  const Timing& t = timing_;
  const Time low = phases().first;
  // Well away from the chip's own change of SDA, so that the two make no spike.
  const Time access = t.limits()[I::Access];
  Time hold = std::min<Time>(300_ns, (access > 0_ps ? std::min(low, access) : low) / 4);
  if (t.overridden(I::DataSetup)) hold = low - t[I::DataSetup];
  if (t.overridden(I::LatestData)) hold = t[I::LatestData];
  const Time sample_after = t.overridden(I::Access) ? std::max(t[I::Access], 1_ps) : low;
  if (hold < 0_ps || std::max(hold, sample_after) > low ||
      (t.overridden(I::DataSetup) && hold + t[I::DataSetup] != low)) {
    throw t.conflict({I::Cycle, I::Low, I::High, I::DataSetup, I::LatestData, I::Access},
                     "SCL is low for " + to_string(low));
  }
  const Time fell_at = driver_.now();
  driver_.plan(fell_at + hold, Pin::SDA, one ? Level::Floating : Level::Low);
  driver_.wait(sample_after);
  const bool level = driver_.sample(Pin::SDA).has(Pin::SDA);
  driver_.wait_until(fell_at + low);
  set(Pin::SCL, true);
  if (!samples_while_high_ || t.overridden(I::Access)) return level;
  driver_.flush();
  return driver_.sample().has(Pin::SDA);
}

bool I2cMaster::clock(bool one) {
  const bool level = rise_with(one);
  driver_.wait(phases().second);
  set(Pin::SCL, false);
  return level;
}

void I2cMaster::restart() {
  in_transfer_ = false;
  was_cut_off_ = true;
  stopped_at_ = driver_.now();
}

/// UM10204, 3.1.16. It stops with SCL high, so that the START which follows ends the target's byte.
void I2cMaster::clear_bus() {
  for (int clocks = 0; clocks < 9 && !driver_.sample().has(Pin::SDA); ++clocks) {
    set(Pin::SCL, false);
    rise_with(true);
    driver_.wait(std::max(phases().second, timing_[I::StartSetup]));
  }
}

bool I2cMaster::start(std::uint8_t address, bool to_read) {
  if (std::exchange(was_cut_off_, false)) clear_bus();
  if (in_transfer_) {
    rise_with(true);
    driver_.wait(std::max(timing_[I::StartSetup], 1_ps));
  } else {
    // High-speed mode states no bus free time, but a spike filter needs one.
    const bool is_stated =
        timing_.limits().row(I::BusFree) != nullptr || timing_.overridden(I::BusFree);
    driver_.wait_until(
        std::max(stopped_at_ + timing_[is_stated ? I::BusFree : I::Low], driver_.now() + 1_ps));
  }
  in_transfer_ = true;
  set(Pin::SDA, false);
  driver_.wait(timing_[I::StartHold]);
  set(Pin::SCL, false);
  return write(static_cast<std::uint8_t>(address << 1 | (to_read ? 1 : 0)));
}

void I2cMaster::write_bits(std::uint32_t bits, int count) {
  while (count-- > 0) clock((bits >> count & 1) != 0);
}

bool I2cMaster::write(std::uint8_t byte) {
  write_bits(byte, 8);
  const bool is_refused = clock(true);
  nacks_ += is_refused ? 1 : 0;
  return !is_refused;
}

std::uint8_t I2cMaster::read_bits() {
  unsigned byte = 0;
  for (int bit = 0; bit < 8; ++bit) byte = byte << 1 | (clock(true) ? 1 : 0);
  return static_cast<std::uint8_t>(byte);
}

std::uint8_t I2cMaster::read(bool acknowledge) {
  const std::uint8_t byte = read_bits();
  clock(!acknowledge);
  return byte;
}

void I2cMaster::stop() {
  rise_with(false);
  driver_.wait(std::max(timing_[I::StopSetup], 1_ps));
  set(Pin::SDA, true);
  stopped_at_ = driver_.now();
  in_transfer_ = false;
  driver_.wait(1_ns);
}

void I2cMaster::write_to(std::uint8_t address, std::initializer_list<std::uint8_t> bytes) {
  start(address, false);
  for (const std::uint8_t byte : bytes) write(byte);
  stop();
}

std::uint8_t I2cMaster::read_from(std::uint8_t address) {
  start(address, true);
  const std::uint8_t byte = read(false);
  stop();
  return byte;
}

}  // namespace lcdsim
