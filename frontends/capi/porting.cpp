// The calls that stand in for a driver's porting layer.

#include <algorithm>

#include <lcdsim/frontends/bench/pin_names.hpp>

#include "display.hpp"

using namespace lcdsim;
using namespace lcdsim::capi;

namespace {

constexpr std::size_t words_in_a_burst = 8192;

/// Takes the call cost, and then does `action`.
template <class Action>
lcdsim_status act(lcdsim_display* display, const char* function, Action&& action) {
  return guarded(display, function, LCDSIM_ERROR, [&](lcdsim_display& self) {
    self.driver().wait(self.call_cost);
    lcdsim_status status = LCDSIM_OK;
    if constexpr (std::is_void_v<decltype(action(self))>) {
      action(self);
    } else {
      status = action(self);
    }
    self.session.keep_pace(self.driver().now());
    return status;
  });
}

Pin pin_named(lcdsim_display& display, const char* name) {
  const auto known = display.pins_by_name.find(not_null(name, "pin"));
  if (known != display.pins_by_name.end()) return known->second;
  return display.pins_by_name[name] = find_pin(name, display.device->port());
}

Lines data_lines(lcdsim_display& display, int first, int count) {
  const Lines lines{static_cast<Pin>(first), count};
  const PinSet present = display.device->port().pins & db0_17.pins();
  if (first < 0 || count < 1 || count > db0_17.width - first || !(lines.pins() - present).empty()) {
    throw InputError("there are no {} data lines from DB{}; the bus has {}", count, first,
                     present.empty() ? "none" : to_string(present));
  }
  return lines;
}

PinSet read_inputs(lcdsim_display& display, PinSet pins) {
  Driver& driver = display.driver();
  driver.flush();
  return (driver.levels() |
          display.host().link().sense(driver.now(), pins - driver.levels().driven()))
      .ones();
}

Time times(std::uint64_t count, Time unit) {
  if (count > static_cast<std::uint64_t>(longest_run / unit))
    throw InputError("{} is longer than the longest run, 10 days", count);
  return static_cast<std::int64_t>(count) * unit;
}

Time period_of(std::uint32_t hertz) {
  if (hertz == 0) throw InputError("the clock cannot be 0 Hz");
  return Frequency{static_cast<double>(hertz)}.period();
}

Level idle_clock(const lcdsim_display& display) {
  return clock_idles_high(display.spi_mode) ? Level::High : Level::Low;
}

ClockShape spi_shape(const lcdsim_display& display) {
  return {display.spi_period, display.spi_period / 2, display.spi_period / 2};
}

void finish_clock(lcdsim_display& display) {
  display.driver().wait(display.spi_period - display.spi_period / 2);
  display.driver().set(Pin::SCL, idle_clock(display));
}

template <class Value>
void spi_write(lcdsim_display& display, const Value* values, std::size_t count, int bits) {
  display.host().spi();
  std::array<std::uint32_t, words_in_a_burst> words;
  for (std::size_t done = 0; done < count; done += words.size()) {
    const std::size_t length = std::min(words.size(), count - done);
    std::copy_n(values + done, length, words.begin());
    send_in_mode(display.driver(),
                 {display.driver().now(),
                  spi_shape(display),
                  Pin::SCL,
                  {Pin::SDA, 1},
                  bits,
                  {words.data(), length}},
                 display.spi_mode);
    finish_clock(display);
  }
}

std::uint8_t spi_exchange(lcdsim_display& display, const std::uint8_t* out) {
  Driver& driver = display.driver();
  unsigned in = 0;
  const PinSet inputs = out == nullptr ? Pin::SDA | Pin::SDO : Pin::SDO;
  const auto put_out = [&](int index) {
    if (index < 0) return;
    driver.set(Pin::SDA, out == nullptr             ? Level::Floating
                         : (*out >> index & 1) != 0 ? Level::High
                                                    : Level::Low);
  };
  const SpiMode mode = display.spi_mode;
  for (int index = 7; index >= 0; --index) {
    driver.set(Pin::SCL, Level::Low);
    if (mode != SpiMode::Mode1 || out == nullptr) put_out(index);
    driver.wait(display.spi_period / 2);
    in = in << 1 | (driver.sample(inputs).any_of(inputs) ? 1 : 0);
    driver.set(Pin::SCL, Level::High);
    if (changes_on_rise(mode)) put_out(mode == SpiMode::Mode1 ? index : index - 1);
    finish_clock(display);
  }
  return static_cast<std::uint8_t>(in);
}

bool i2c_start(I2cMaster& bus, std::uint8_t address, bool to_read) {
  if (address > 0x7F)
    throw InputError("{:#04x} is not a 7-bit address; shift it right by one", address);
  return bus.start(address, to_read);
}

Register select_register(lcdsim_display& display, unsigned address) {
  const Port& port = display.device->port();
  if (!port.bus.is_parallel()) throw InputError("the {} bus is not parallel", port.bus.name);
  if (address >= 2U * port.bus.chips) throw InputError("there is no address {}", address);
  if (port.bus.chips == 2) {
    display.driver().set(port.pins & (Pin::CS1 | Pin::CS2), Level::High);
    display.host().select_chips(address < 2, address >= 2);
  }
  return register_for(address % 2 == 1);
}

}  // namespace

lcdsim_status lcdsim_pin_write(lcdsim_display* display, const char* pin, lcdsim_level level) {
  return act(display, __func__, [&](auto& self) {
    if (static_cast<unsigned>(level) > LCDSIM_INPUT)
      throw InputError("{} is not a level", static_cast<int>(level));
    self.driver().set(pin_named(self, pin),
                      lookup<Level>(level, {{LCDSIM_LOW, Level::Low},
                                            {LCDSIM_HIGH, Level::High},
                                            {LCDSIM_INPUT, Level::Floating}}));
  });
}

int lcdsim_pin_read(lcdsim_display* display, const char* pin) {
  bool high = false;
  const lcdsim_status status = act(display, __func__, [&](auto& self) {
    const Pin which = pin_named(self, pin);
    high = read_inputs(self, which).has(which);
  });
  return status != LCDSIM_OK ? status : static_cast<int>(high);
}

lcdsim_status lcdsim_port_write(lcdsim_display* display, int first, int count, uint32_t value) {
  return act(display, __func__, [&](auto& self) {
    const Lines lines = data_lines(self, first, count);
    self.driver().set(lines.pins(), Levels::driving(lines.pins(), lines.spread(value)));
  });
}

lcdsim_status lcdsim_port_release(lcdsim_display* display, int first, int count) {
  return act(display, __func__, [&](auto& self) {
    self.driver().set(data_lines(self, first, count).pins(), Level::Floating);
  });
}

lcdsim_status lcdsim_port_read(lcdsim_display* display, int first, int count, uint32_t* value) {
  return act(display, __func__, [&](auto& self) {
    const Lines lines = data_lines(self, first, count);
    self.driver().set(lines.pins(), Level::Floating);
    *not_null(value, "value") = lines.gather(read_inputs(self, lines.pins()));
  });
}

lcdsim_status lcdsim_spi_configure(lcdsim_display* display, uint32_t hertz, int mode) {
  return act(display, __func__, [&](auto& self) {
    self.host().spi();
    if (mode < 0 || mode > 3) throw InputError("there is no SPI mode {}", mode);
    self.spi_period = period_of(hertz);
    self.spi_mode = spi_modes[mode];
    self.driver().set(Pin::SCL, idle_clock(self));
  });
}

lcdsim_status lcdsim_spi_transfer(lcdsim_display* display, const uint8_t* out, uint8_t* in,
                                  size_t count) {
  return act(display, __func__, [&](auto& self) {
    if (out != nullptr && in == nullptr) return spi_write(self, out, count, 8);
    self.host().spi();
    for (std::size_t index = 0; index < count; ++index) {
      const std::uint8_t byte = spi_exchange(self, out != nullptr ? out + index : nullptr);
      if (in != nullptr) in[index] = byte;
    }
  });
}

lcdsim_status lcdsim_spi_write_words(lcdsim_display* display, const uint16_t* words, size_t count,
                                     int bits) {
  return act(display, __func__, [&](auto& self) {
    if (bits < 1 || bits > 16) throw InputError("a word has 1 to 16 bits, not {}", bits);
    spi_write(self, not_null(words, "words"), count, bits);
  });
}

lcdsim_status lcdsim_i2c_configure(lcdsim_display* display, uint32_t hertz) {
  return act(display, __func__, [&](auto& self) {
    self.host().i2c().timing().set(Interval::Cycle, period_of(hertz));
  });
}

lcdsim_status lcdsim_i2c_write(lcdsim_display* display, uint8_t address, const uint8_t* bytes,
                               size_t count) {
  return act(display, __func__, [&](auto& self) {
    if (count > 0) not_null(bytes, "bytes");
    I2cMaster& bus = self.host().i2c();
    const bool acknowledged =
        i2c_start(bus, address, false) &&
        std::all_of(bytes, bytes + count, [&](auto byte) { return bus.write(byte); });
    bus.stop();
    return acknowledged ? LCDSIM_OK : LCDSIM_NACK;
  });
}

lcdsim_status lcdsim_i2c_read(lcdsim_display* display, uint8_t address, uint8_t* bytes,
                              size_t count) {
  return act(display, __func__, [&](auto& self) {
    if (count == 0 || bytes == nullptr) throw InputError("a read needs room for at least one byte");
    I2cMaster& bus = self.host().i2c();
    const bool acknowledged = i2c_start(bus, address, true);
    for (std::size_t index = 0; index < count; ++index)
      bytes[index] = acknowledged ? bus.read(index + 1 < count) : 0xFF;
    bus.stop();
    return acknowledged ? LCDSIM_OK : LCDSIM_NACK;
  });
}

lcdsim_status lcdsim_parallel_write(lcdsim_display* display, unsigned address, uint32_t value) {
  return act(display, __func__, [&](auto& self) {
    self.host().write(select_register(self, address), {&value, 1});
  });
}

lcdsim_status lcdsim_parallel_read(lcdsim_display* display, unsigned address, uint32_t* value) {
  return act(display, __func__, [&](auto& self) {
    *not_null(value, "value") = self.host().read(select_register(self, address), 1, 0).front();
  });
}

lcdsim_status lcdsim_delay_ns(lcdsim_display* display, uint64_t nanoseconds) {
  return act(display, __func__, [&](auto& self) { self.driver().wait(times(nanoseconds, 1_ns)); });
}

lcdsim_status lcdsim_delay_us(lcdsim_display* display, uint64_t microseconds) {
  return act(display, __func__, [&](auto& self) { self.driver().wait(times(microseconds, 1_us)); });
}

lcdsim_status lcdsim_delay_ms(lcdsim_display* display, uint64_t milliseconds) {
  return act(display, __func__, [&](auto& self) { self.driver().wait(times(milliseconds, 1_ms)); });
}

uint64_t lcdsim_clock_ns(lcdsim_display* display) {
  return guarded(display, __func__, std::uint64_t{0}, [](auto& self) {
    self.driver().wait(std::max(self.call_cost, 1_ns));
    self.session.keep_pace(self.driver().now());
    return static_cast<std::uint64_t>(self.driver().now() / 1_ns);
  });
}

lcdsim_status lcdsim_set_call_cost_ns(lcdsim_display* display, uint64_t nanoseconds) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    self.call_cost = times(nanoseconds, 1_ns);
    return LCDSIM_OK;
  });
}
