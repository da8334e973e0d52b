// As pico-sdk's hardware_i2c.

#include <algorithm>

#include "../i2c_bus.hpp"
#include "chip.hpp"

using namespace lcdsim::ports;
using namespace std::chrono_literals;

i2c_inst_t i2c0_inst{0}, i2c1_inst{1};

namespace {

struct I2cState {
  uint hertz = 100'000;
  bool is_initialised = false;
};

I2cState& i2c_state(const i2c_inst_t* i2c) {
  return mcu().state<std::array<I2cState, 2>>()[i2c->index];
}

Nanoseconds deadline_after(uint microseconds) { return (mcu().now() / 1us + microseconds) * 1us; }

int run(const i2c_inst_t* i2c, const I2cTransfer& wanted, Nanoseconds deadline) {
  const auto count = static_cast<int>(wanted.out_count + wanted.in_count);
  if (!i2c_state(i2c).is_initialised)
    mcu().note("I2C is used before i2c_init(), so on the chip its clock is several MHz");
  if (wanted.address > 0x7F)
    mcu().note("an I2C address has more than 7 bits; the SDK takes it unshifted");
  if (count == 0) {
    mcu().note("the Pico cannot make an I2C transfer of no bytes, so it sent nothing");
    mcu().clock();
    return 0;
  }
  lcdsim_display* const display =
      reached_by(mcu().display_on("i2c", i2c->index), i2c->index,
                 {{"SCL", GPIO_FUNC_I2C, 1}, {"SDA", GPIO_FUNC_I2C, 0}});
  const I2cResult result = transfer(display, i2c_state(i2c).hertz, wanted, deadline);
  return result == I2cResult::Done       ? count
         : result == I2cResult::TimedOut ? PICO_ERROR_TIMEOUT
                                         : PICO_ERROR_GENERIC;
}

}  // namespace

uint i2c_init(i2c_inst_t* i2c, uint baudrate) {
  i2c_state(i2c).is_initialised = true;
  return i2c_set_baudrate(i2c, baudrate);
}

/// The period is the nearest whole number of cycles.
uint i2c_set_baudrate(i2c_inst_t* i2c, uint baudrate) {
  if (baudrate == 0) stop("an I2C clock cannot be 0 Hz");
  const uint hertz = i2c_state(i2c).hertz =
      system_hertz / std::max((system_hertz + baudrate / 2) / baudrate, 1U);
  if (lcdsim_display* const display = mcu().display_on("i2c", i2c->index))
    lcdsim_i2c_configure(display, hertz);
  return hertz;
}

int i2c_write_blocking(i2c_inst_t* i2c, uint8_t address, const uint8_t* out, size_t count,
                       bool nostop) {
  return run(i2c, {address, out, count, nullptr, 0, !nostop}, no_deadline);
}

int i2c_read_blocking(i2c_inst_t* i2c, uint8_t address, uint8_t* in, size_t count, bool nostop) {
  return run(i2c, {address, nullptr, 0, in, count, !nostop}, no_deadline);
}

int i2c_write_timeout_us(i2c_inst_t* i2c, uint8_t address, const uint8_t* out, size_t count,
                         bool nostop, uint microseconds) {
  return run(i2c, {address, out, count, nullptr, 0, !nostop}, deadline_after(microseconds));
}

int i2c_read_timeout_us(i2c_inst_t* i2c, uint8_t address, uint8_t* in, size_t count, bool nostop,
                        uint microseconds) {
  return run(i2c, {address, nullptr, 0, in, count, !nostop}, deadline_after(microseconds));
}
