#include "spi_engine.hpp"

namespace lcdsim::mcu::avr {

SpiEngine::SpiEngine(Soc& soc, Gpio::Claim clock, Gpio::Claim data_out, Line data_in,
                     bool drives_data, std::function<void(std::uint8_t, Cycle)> on_received)
    : soc_(soc),
      clock_(std::move(clock)),
      data_out_(std::move(data_out)),
      data_in_(data_in),
      drives_data_(drives_data),
      on_received_(std::move(on_received)),
      data_(drives_data) {}

void SpiEngine::configure(const std::optional<Format>& format, Cycle at) {
  format_ = format;
  if (format) {
    if (!is_busy()) put_out(format->cpol, at);
    return;
  }
  soc_.scheduler.cancel(alarm_);
  soc_.gpio.set(clock_, Gpio::Override::None);
  soc_.gpio.drive(data_out_, Gpio::Override::None, at);
  soc_.gpio.put_out(clock_.pin, at);
}

void SpiEngine::send(std::uint8_t byte, Cycle at, const Cause& cause) {
  shifter_.load(byte);
  edge_ = 0;
  alarm_.cause = whole_byte_.cause = &cause;
  if (!put_off(at)) step(at);
}

/// Most often the firmware only waits for the byte, which can then go out whole as it ends.
bool SpiEngine::put_off(Cycle start) {
  const Cycle end = start + board::SpiByte::edges * format_->half_period;
  if (soc_.scheduler.next() <= end || !soc_.gpio.only_drives(clock_.pin) ||
      !soc_.gpio.only_drives(data_out_.pin))
    return false;
  const auto answer = soc_.board.answer_to_byte(clock_.pin, data_out_.pin, data_in_);
  if (!answer) return false;
  answer_ = *answer;
  start_ = start;
  soc_.scheduler.set(whole_byte_, end);
  soc_.put_out_late_edges = [this] {
    soc_.scheduler.cancel(whole_byte_);
    soc_.scheduler.set(alarm_, start_);
  };
  return true;
}

void SpiEngine::put_out_whole(Cycle end) {
  soc_.put_out_late_edges = nullptr;
  // Local copies and an unrolled loop let the compiler work the steps out.
  const SpiFormat format{format_->cpol, format_->cpha, format_->lsb_first};
  const Clock clock = soc_.scheduler.clock();
  const Cycle start = start_, half_period = format_->half_period;
  const int first = format.cpha ? 1 : 0;
  SpiShifter shifter;
  shifter.load(shifter_.sent());
  bool data = data_;
  board::SpiByte byte;
  byte.steps[0] = {clock.time_of(start), format.cpol, data};
#pragma GCC unroll 17
  for (int step = 0; step <= board::SpiByte::edges; ++step) {
    if (step == board::SpiByte::edges && format.cpha) break;
    const auto [sck, mosi] = shifter.step(format, [] { return false; });
    data = mosi.value_or(data);
    byte.steps[first + step] = {clock.time_of(start + (first + step) * half_period), sck, data};
  }
  soc_.board.transfer(byte);
  // If the CPU gets at a pin in this very cycle, what the byte leads to must still be blamed on it.
  const IoAddress read = soc_.cpu.cycle() == end ? soc_.cpu.read_now() : 0;
  if (soc_.cpu.cycle() < end || (read != 0 && !soc_.io.define(read).is_status)) soc_.board.flush();
  if (std::exchange(data_, data) != data) put_out(format.cpol, end);
  on_received_(answer_ ? 0xFF : 0, end);
}

/// Edge 0 is the start of the byte. With CPHA, the first bit waits for edge 1.
void SpiEngine::step(Cycle at) {
  if (edge_ > 0 || !format_->cpha) {
    const auto [sck, mosi] =
        shifter_.step(*format_, [&] { return soc_.gpio.is_high(data_in_, at); });
    data_ = mosi.value_or(data_);
    put_out(sck, at);
  }
  if (++edge_ <= board::SpiByte::edges)
    return soc_.scheduler.set(alarm_, at + format_->half_period);
  on_received_(shifter_.received, at);
}

void SpiEngine::put_out(bool sck, Cycle at) {
  using Override = Gpio::Override;
  soc_.gpio.set(clock_, sck ? Override::High : Override::Low);
  const Override high = drives_data_ ? Override::DrivenHigh : Override::High,
                 low = drives_data_ ? Override::DrivenLow : Override::Low;
  soc_.gpio.set(data_out_, data_ ? high : low);
  soc_.gpio.put_out(clock_.pin, at);
  if (data_out_.pin.port() != clock_.pin.port()) soc_.gpio.put_out(data_out_.pin, at);
}

}  // namespace lcdsim::mcu::avr
