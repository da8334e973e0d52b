#include "i2c_master.hpp"

#include <algorithm>

namespace lcdsim {

using I = Interval;

Timing::Phases I2cMaster::phases() const {
  auto result = timing_.phases(I::Cycle, I::Low, I::High);
  // Each of these is the whole low phase, or more, when it is the interval under test.
  Time low = result.first;
  if (timing_.overridden(I::Access)) low = std::max(timing_[I::Access], 2_ps);
  if (timing_.overridden(I::LatestData)) low = timing_[I::Low];
  if (timing_.overridden(I::DataSetup)) {
    low = std::max({low, timing_[I::Low] + 1_ns, timing_[I::DataSetup] + 1_ns});
  }
  if (!timing_.overridden(I::High)) result.second = std::max(result.period() - low, 1_ns);
  result.first = low;
  return result;
}

bool I2cMaster::rise_with(bool one) {
  const Time low = phases().first;
  Time hold = std::min<Time>(300_ns, low / 4);
  if (timing_.overridden(I::DataSetup)) hold = low - timing_[I::DataSetup];
  if (timing_.overridden(I::LatestData)) hold = std::min(timing_[I::LatestData], low);
  driver_.wait(hold);
  set(Pin::SDA, one);
  driver_.wait(low - hold);
  const bool level = driver_.sample().has(Pin::SDA);
  set(Pin::SCL, true);
  return level;
}

bool I2cMaster::clock(bool one) {
  const bool level = rise_with(one);
  driver_.wait(phases().second);
  set(Pin::SCL, false);
  return level;
}

bool I2cMaster::start(std::uint8_t address, bool to_read) {
  if (in_transfer_) {
    rise_with(true);
    driver_.wait(std::max(timing_[I::StartSetup], 1_ps));
  } else {
    driver_.wait_until(std::max(stopped_at_ + timing_[I::BusFree], driver_.now() + 1_ns));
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
  return !clock(true);
}

std::uint8_t I2cMaster::read(bool acknowledge) {
  unsigned byte = 0;
  for (int bit = 0; bit < 8; ++bit) byte = byte << 1 | (clock(true) ? 1 : 0);
  clock(!acknowledge);
  return static_cast<std::uint8_t>(byte);
}

void I2cMaster::stop() {
  rise_with(false);
  driver_.wait(std::max(timing_[I::StopSetup], 1_ps));
  set(Pin::SDA, true);
  stopped_at_ = driver_.now();
  in_transfer_ = false;
  driver_.wait(1_ns);
}

}  // namespace lcdsim
