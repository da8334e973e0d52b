#include "host.hpp"

#include <algorithm>

#include "opcode.hpp"

namespace lcdsim {
namespace {

/// Some chips need half an oscillator clock more after their busy flag clears.
constexpr Time pause_after_poll = 4_us;

}  // namespace

std::unique_ptr<Host> Host::make(DisplayLink& link) {
  return link.look(0_ps).setup().front().make_host(link);
}

Host::Host(DisplayLink& link)
    : link_(link), setup_(link.look(0_ps).setup()), driver_(link, setup_.port().idle()) {}

const Device& Host::device() {
  driver_.flush_past();
  return link_.look(driver_.now());
}

const Device& Host::look() {
  driver_.flush();
  return link_.look(driver_.now());
}

void Host::wait_for_turn(Register target, std::uint32_t word) {
  if (pace_.kind == Pace::Kind::Gap) {
    driver_.wait_until(last_transfer_ + pace_.gap);
  } else if (pace_.kind == Pace::Kind::Wait || !poll()) {
    wait_until_ready(target, word);
  }
  tell_delay_ = {};
}

void Host::wait_until_ready(Register target, std::uint32_t word) {
  const Time ready = device().ready_for(target, static_cast<std::uint8_t>(word));
  if (tell_delay_ && ready > driver_.now()) tell_delay_(ready - driver_.now());
  driver_.wait_until(ready);
}

void Host::write(Register target, Span<std::uint32_t> words) {
  const bool streams = target == Register::Data && !has_busy_flag();
  const std::size_t step = streams ? words.size() : 1;
  for (; !words.empty(); words = words.from(step)) {
    wait_for_turn(target, words[0]);
    write_words(target, words.first(step));
    last_transfer_ = driver_.now();
  }
}

void Host::command(std::uint32_t byte, const Words& data) {
  write(Register::Command, {&byte, 1});
  write(Register::Data, data);
}

Words Host::read(Register source, std::size_t count, std::optional<int> dummies) {
  if (source == Register::Command && !has_busy_flag()) {
    throw InputError("{} has no status register; send a read command, and read data",
                     setup_.display().name);
  }
  if (!has_busy_flag()) return read_words(source, count, dummies);
  Words words;
  while (words.size() < count) {
    if (source == Register::Data) wait_for_turn(source, 0);
    words.push_back(read_words(source, 1, dummies).front());
    last_transfer_ = driver_.now();
  }
  return words;
}

bool Host::poll() {
  if (!has_busy_flag()) throw InputError("{} has no busy flag to poll", setup_.display().name);
  const Time deadline = driver_.now() + 1_s;
  while (bit(read_words(Register::Command, 1, {}).front(), 7)) {
    if (driver_.now() > deadline) return false;
  }
  driver_.wait(pause_after_poll);
  return true;
}

void Host::nibble(std::uint32_t value) {
  if (pace_.kind == Pace::Kind::Poll) {
    // The busy flag cannot be polled until the width is settled.
    wait_until_ready(Register::Command, value << 4 | 0xF);
  } else {
    wait_for_turn(Register::Command, value << 4 | 0xF);
  }
  set_width(4);
  write_nibble(value);
  last_transfer_ = driver_.now();
}

void Host::pulse_reset(Time width) {
  const Port port = setup_.port();
  if (!port.pins.has(Pin::RESET)) throw InputError("{} has no RESET pin", setup_.display().name);
  driver_.wait(1_ns);
  driver_.set(Pin::RESET, port.idle_high.has(Pin::RESET) ? Level::Low : Level::High);
  driver_.wait(width);
  driver_.set(Pin::RESET, port.idle());
  last_transfer_ = driver_.now();
  driver_.wait(1_ps);
}

void Host::cycle_power(Time off_for) {
  driver_.wait(1_ns);
  driver_.set(Pin::VDD, Level::Low);
  driver_.wait(std::max(off_for, 1_ps));
  driver_.set(Pin::VDD, Level::High);
  driver_.wait(1_ps);
  power_cycled();
}

void Host::abandon_transfer(Time at) {
  // Longer than any bus has to be idle between two transfers.
  constexpr Time rest = 10_us;
  driver_.restart(at, setup_.port().idle());
  last_transfer_ = std::min(last_transfer_, at);
  restart();
  driver_.wait(rest);
}

void Host::set_timing(std::string_view symbol, Time value) {
  Names known;
  bool found = false;
  for (Timing* each : timings()) {
    found = each->set(symbol, value) || found;
    for (const Limit& row : each->limits().table->rows) {
      if (row.is_rule()) known.emplace_back(row.symbol);
    }
  }
  if (!found) throw unknown_name("timing symbol", symbol, known);
}

void Host::reset_timing() {
  for (Timing* each : timings()) each->reset();
}

InputError Host::cannot(std::string_view what) const {
  return InputError("{} on the {} bus {}", setup_.display().name, to_string(setup_.bus), what);
}

Words Host::read_words(Register /*source*/, std::size_t /*count*/, std::optional<int> /*dummies*/) {
  throw cannot("cannot be read or polled");
}
void Host::write_nibble(std::uint32_t /*value*/) { throw cannot("has no 4-bit mode"); }
void Host::set_width(int /*lines*/) { throw cannot("has no 4-bit mode"); }
void Host::select_chips(bool /*left*/, bool /*right*/) { throw cannot("has only one chip"); }
void Host::set_backlight(bool /*on*/) { throw cannot("has no backlight switch"); }
SpiMaster& Host::spi() { throw cannot("has no SPI lines"); }
I2cMaster& Host::i2c() { throw cannot("has no I2C lines"); }

RgbMaster& Host::rgb(bool /*six_bits*/) { throw cannot("has no RGB interface"); }

Canvas& Host::canvas() { throw InputError("{} is not a TFT", setup_.display().name); }

}  // namespace lcdsim
