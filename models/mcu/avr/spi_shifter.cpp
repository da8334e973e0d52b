#include "spi_shifter.hpp"

#include <lcdsim/models/mcu/core/bits.hpp>

namespace lcdsim::mcu::avr {
namespace {

std::uint8_t reversed(std::uint8_t byte) {
  unsigned result = 0;
  for (int index = 0; index < 8; ++index) result = result << 1 | (byte >> index & 1);
  return result;
}

}  // namespace

SpiShifter::SpiShifter(Soc& soc, Gpio::Claim clock, Gpio::Claim data_out, Line data_in,
                       bool drives_data, std::function<void(std::uint8_t, Cycle)> on_received)
    : soc_(soc),
      clock_(std::move(clock)),
      data_out_(std::move(data_out)),
      data_in_(data_in),
      drives_data_(drives_data),
      on_received_(std::move(on_received)),
      data_(drives_data) {}

void SpiShifter::configure(const std::optional<Format>& format, Cycle at) {
  format_ = format;
  if (format) {
    if (!is_busy()) put_out(false, at);
    return;
  }
  soc_.scheduler.cancel(alarm_);
  soc_.gpio.set(clock_, Gpio::Override::None);
  soc_.gpio.drive(data_out_, Gpio::Override::None, at);
  soc_.gpio.put_out(clock_.pin, at);
}

void SpiShifter::send(std::uint8_t byte, Cycle at, const Cause& cause) {
  shift_ = byte;
  edge_ = 0;
  alarm_.cause = whole_byte_.cause = &cause;
  if (!put_off(at)) step(at);
}

/// Most often the firmware only waits for the byte, which can then go out whole as it ends.
bool SpiShifter::put_off(Cycle start) {
  const Cycle end = start + board::SpiByte::edges * format_->half_period;
  if (soc_.scheduler.next() <= end || !soc_.gpio.only_drives(clock_.pin) ||
      !soc_.gpio.only_drives(data_out_.pin))
    return false;
  const auto answer = soc_.board.answer_to_byte(clock_.pin, data_out_.pin, data_in_);
  if (!answer) return false;
  answer_ = *answer ? 0xFF : 0;
  start_ = start;
  soc_.scheduler.set(whole_byte_, end);
  soc_.put_out_late_edges = [this] {
    soc_.scheduler.cancel(whole_byte_);
    soc_.scheduler.set(alarm_, start_);
  };
  return true;
}

void SpiShifter::put_out_whole(Cycle end) {
  soc_.put_out_late_edges = nullptr;
  board::SpiByte byte{
      {}, format_->cpol, format_->cpha, format_->lsb_first ? reversed(shift_) : shift_};
  for (int edge = 0; edge <= board::SpiByte::edges; ++edge)
    byte.times[edge] = soc_.time_of(start_ + edge * format_->half_period);
  soc_.board.transfer(byte);
  // If the CPU gets at a pin in this very cycle, what the byte leads to must still be blamed on it.
  const IoAddress read = soc_.cpu.cycle() == end ? soc_.cpu.read_now() : 0;
  if (soc_.cpu.cycle() < end || (read != 0 && !soc_.io.define(read).is_status)) soc_.board.flush();
  if (std::exchange(data_, bit(byte.bits, 0)) != data_) put_out(false, end);
  on_received_(answer_, end);
}

/// Step 0 starts the byte, and steps 1 to 16 are the edges of the clock.
void SpiShifter::step(Cycle at) {
  const bool is_leading = edge_ % 2 == 1;
  if (edge_ > 0 && is_leading != format_->cpha) {
    const bool one = soc_.gpio.is_high(data_in_, at);
    shift_ = static_cast<std::uint8_t>(format_->lsb_first ? shift_ >> 1 | (one ? 0x80 : 0)
                                                          : shift_ << 1 | (one ? 1 : 0));
  } else if (is_leading == format_->cpha && edge_ < 16) {
    data_ = bit(shift_, format_->lsb_first ? 0 : 7);
  }
  put_out(is_leading, at);
  if (++edge_ <= 16) return soc_.scheduler.set(alarm_, at + format_->half_period);
  on_received_(shift_, at);
}

void SpiShifter::put_out(bool clock_active, Cycle at) {
  using Override = Gpio::Override;
  soc_.gpio.set(clock_, clock_active != format_->cpol ? Override::High : Override::Low);
  const Override high = drives_data_ ? Override::DrivenHigh : Override::High,
                 low = drives_data_ ? Override::DrivenLow : Override::Low;
  soc_.gpio.set(data_out_, data_ ? high : low);
  soc_.gpio.put_out(clock_.pin, at);
  if (data_out_.pin.port() != clock_.pin.port()) soc_.gpio.put_out(data_out_.pin, at);
}

}  // namespace lcdsim::mcu::avr
