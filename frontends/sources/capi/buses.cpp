// The calls that make whole transfers, at once or in the background.

#include <cmath>

#include <lcdsim/models/core/bus_hosts.hpp>

#include "display.hpp"

using namespace lcdsim;
using namespace lcdsim::capi;

namespace {

/// As act(), for a call that needs the bus to itself.
template <class Action>
lcdsim_status use_bus(lcdsim_display* display, const char* function, void* caller,
                      Action&& action) {
  return act(display, function, caller, [&](lcdsim_display& self) {
    Timeline& timeline = *self.timeline;
    if (timeline.background() != nullptr &&
        timeline.background_owner().device->port().bus.protocol == self.device->port().bus.protocol)
      throw InputError("a transfer in the background has not ended; wait for it first");
    self.polling.reads = 0;
    return action(self);
  });
}

Time period_of(std::uint32_t hertz) {
  if (hertz == 0) throw InputError("the clock cannot be 0 Hz");
  return Frequency{static_cast<double>(hertz)}.period();
}

const SpiPort& spi_of(lcdsim_display& display) {
  display.host().spi();
  return display.spi;
}

template <class Value>
void spi_write(lcdsim_display& display, const Value* values, std::size_t count, int bits) {
  const SpiPort& port = spi_of(display);
  std::array<std::uint32_t, words_in_a_burst> words;
  for (std::size_t done = 0; done < count; done += words.size()) {
    const std::size_t length = std::min(words.size(), count - done);
    std::copy_n(values + done, length, words.begin());
    port.write(display.driver(), {words.data(), length}, bits);
  }
}

/// Displays differ in the times around START and STOP, so the one that is addressed lends its
/// master; unless another still holds the bus.
I2cMaster& i2c_for(lcdsim_display& display, std::uint8_t address) {
  display.host().i2c();
  if (address > 0x7F)
    throw InputError("{:#04x} is not a 7-bit address; shift it right by one", address);
  lcdsim_display* chosen = &display;
  for (lcdsim_display* each : display.timeline->displays()) {
    auto* const host = dynamic_cast<I2cHost*>(&each->host());
    if (host == nullptr) continue;
    if (host->address() == address || host->i2c().is_in_transfer()) chosen = each;
    if (host->i2c().is_in_transfer()) break;
  }
  display.timeline->activate(*chosen);
  chosen->host().i2c().stopped_at() = display.timeline->i2c_stopped_at;
  return chosen->host().i2c();
}

lcdsim_status i2c_transfer(lcdsim_display& display, std::uint8_t address, Span<std::uint8_t> out,
                           std::uint8_t* in, std::size_t in_count, bool stops) {
  if (!out.empty()) not_null(out.begin(), "bytes");
  if (in_count > 0) not_null(in, "bytes");
  I2cMaster& bus = i2c_for(display, address);
  bool acknowledged = true;
  if (!out.empty() || in_count == 0) {
    acknowledged = bus.start(address, false) &&
                   std::all_of(out.begin(), out.end(), [&](auto byte) { return bus.write(byte); });
  }
  acknowledged = acknowledged && (in_count == 0 || bus.start(address, true));
  for (std::size_t index = 0; index < in_count; ++index)
    in[index] = acknowledged ? bus.read(index + 1 < in_count) : 0xFF;
  if (stops || !acknowledged) bus.stop();
  display.timeline->i2c_stopped_at = bus.stopped_at();
  return acknowledged ? LCDSIM_OK : LCDSIM_NACK;
}

const Port& parallel_port(lcdsim_display& display, unsigned address) {
  const Port& port = display.device->port();
  if (!port.bus.is_parallel()) throw InputError("the {} bus is not parallel", port.bus.name);
  if (address >= 2U * port.bus.chips) throw InputError("there is no address {}", address);
  return port;
}

Register select_register(lcdsim_display& display, unsigned address) {
  if (const Port& port = display.device->port(); port.bus.chips == 2) {
    display.driver().set(port.pins & (Pin::CS1 | Pin::CS2), Level::High);
    display.host().select_chips(address < 2, address >= 2);
  }
  return register_for(address % 2 == 1);
}

Time phase_of(double nanoseconds) {
  if (std::isnan(nanoseconds) || nanoseconds < 0 || nanoseconds > 1e9)
    throw InputError("a phase lasts from 0 to 1 s, not {} ns", nanoseconds);
  return Time(std::llround(nanoseconds * 1e3));
}

}  // namespace

lcdsim_status lcdsim_spi_configure(lcdsim_display* display, uint32_t hertz, int mode) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    spi_of(self);
    if (mode < 0 || mode > 3) throw InputError("there is no SPI mode {}", mode);
    self.spi = {period_of(hertz), spi_modes[mode]};
    self.spi.rest(self.driver());
  });
}

lcdsim_status lcdsim_spi_transfer(lcdsim_display* display, const uint8_t* out, uint8_t* in,
                                  size_t count) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    if (out != nullptr && in == nullptr) return spi_write(self, out, count, 8);
    const SpiPort& port = spi_of(self);
    for (std::size_t index = 0; index < count; ++index) {
      const auto byte = static_cast<std::uint8_t>(port.exchange(
          self.driver(), out != nullptr ? std::optional(out[index]) : std::nullopt, 8));
      if (in != nullptr) in[index] = byte;
    }
  });
}

lcdsim_status lcdsim_spi_write_words(lcdsim_display* display, const uint16_t* words, size_t count,
                                     int bits) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    if (bits < 1 || bits > 16) throw InputError("a word has 1 to 16 bits, not {}", bits);
    spi_write(self, not_null(words, "words"), count, bits);
  });
}

lcdsim_status lcdsim_spi_start(lcdsim_display* display, const lcdsim_transfer* transfer) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    self.timeline->start(
        self, std::make_unique<SpiBackground>(*not_null(transfer, "transfer"), spi_of(self)));
  });
}

lcdsim_status lcdsim_i2c_configure(lcdsim_display* display, uint32_t hertz) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    self.host().i2c();
    for (lcdsim_display* each : self.timeline->displays()) {
      if (each->device->port().bus.protocol == Protocol::I2c)
        each->host().i2c().timing().set(Interval::Cycle, period_of(hertz));
    }
  });
}

lcdsim_status lcdsim_i2c_write(lcdsim_display* display, uint8_t address, const uint8_t* bytes,
                               size_t count) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    return i2c_transfer(self, address, {bytes, count}, nullptr, 0, true);
  });
}

lcdsim_status lcdsim_i2c_read(lcdsim_display* display, uint8_t address, uint8_t* bytes,
                              size_t count) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    if (count == 0 || bytes == nullptr) throw InputError("a read needs room for at least one byte");
    return i2c_transfer(self, address, {}, bytes, count, true);
  });
}

lcdsim_status lcdsim_i2c_transfer(lcdsim_display* display, uint8_t address, const uint8_t* out,
                                  size_t out_count, uint8_t* in, size_t in_count, bool stop) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    return i2c_transfer(self, address, {out, out_count}, in, in_count, stop);
  });
}

lcdsim_status lcdsim_i2c_start(lcdsim_display* display, uint8_t address,
                               const lcdsim_transfer* transfer) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    I2cMaster& bus = i2c_for(self, address);
    if (bus.is_in_transfer())
      throw InputError("the last transfer has kept the bus; end it with a STOP");
    if (not_null(transfer, "transfer")->bits != 0 && transfer->bits != 8)
      throw InputError("I2C has words of 8 bits, not {}", transfer->bits);
    self.timeline->start(self, std::make_unique<I2cBackground>(*transfer, bus, address));
  });
}

lcdsim_status lcdsim_parallel_configure(lcdsim_display* display,
                                        const lcdsim_parallel_timing* timing) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    const Port& port = parallel_port(self, 0);
    if (timing == nullptr) return self.memory_controller.reset();
    const auto [setup, write, read, hold, idle] = *timing;
    const MemoryController::Phases phases{phase_of(setup), phase_of(write), phase_of(read),
                                          phase_of(hold), phase_of(idle)};
    if (phases.write == 0_ps || phases.read == 0_ps ||
        phases.setup + phases.hold + phases.idle == 0_ps)
      throw InputError("a strobe, and the time between two, cannot be 0 ns");
    self.memory_controller.emplace(port, phases);
  });
}

lcdsim_status lcdsim_parallel_write(lcdsim_display* display, unsigned address, uint32_t value) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    parallel_port(self, address);
    if (self.memory_controller) return self.memory_controller->write(self.driver(), address, value);
    self.host().write(select_register(self, address), {&value, 1});
  });
}

lcdsim_status lcdsim_parallel_read(lcdsim_display* display, unsigned address, uint32_t* value) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    parallel_port(self, address);
    *not_null(value, "value") =
        self.memory_controller ? self.memory_controller->read(self.driver(), address)
                               : self.host().read(select_register(self, address), 1, 0).front();
  });
}

lcdsim_status lcdsim_parallel_start(lcdsim_display* display, unsigned address,
                                    const lcdsim_transfer* transfer) {
  return use_bus(LCDSIM_CALL, [&](auto& self) {
    const Port& port = parallel_port(self, address);
    const auto legal = MemoryController::legal_writes(self.device->bus_limits());
    // The last cycle may have been a moment ago.
    if (!self.memory_controller) self.driver().wait(legal.hold + legal.idle);
    self.timeline->start(
        self, std::make_unique<ParallelBackground>(
                  *not_null(transfer, "transfer"),
                  self.memory_controller.value_or(MemoryController(port, legal)), address));
  });
}
