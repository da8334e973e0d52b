#include "gpio.hpp"

#include <algorithm>

namespace lcdsim::firmware::avr {
namespace {

/// A command can move TE's next edge, so the prediction is renewed this often.
constexpr Time longest_prediction = 200_us;

}  // namespace

Gpio::Gpio(Cpu& cpu, Host& host, const Harness& harness,
           const std::function<void(Cycle)>& before_access)
    : cpu_(cpu), host_(host), ties_(harness.ties), levels_(harness.ties) {
  const auto ports = cpu.modules<avr_ioport_t>("port");
  for (const auto& [pin, own] : harness.wires) {
    const auto port = std::find_if(ports.begin(), ports.end(),
                                   [own = own](auto* each) { return each->name == own.port; });
    if (port == ports.end())
      throw InputError("the {} has no pin {}", cpu.core()->mmcu, to_string(own));
    wires_.push_back({pin, own, *port});
    outputs_ |= host.setup().port().outputs & (PinSet(pin) - Pin::SDO);
  }
  host_.driver().set(host.setup().port().pins, levels_);

  for (avr_ioport_t* port : ports) {
    if (std::none_of(wires_.begin(), wires_.end(), [&](auto& wire) { return wire.port == port; }))
      continue;
    for (const avr_io_addr_t address : {port->r_port, port->r_ddr, port->r_pin}) {
      cpu.on_write(address,
                   [this, before_access, write = cpu.on_write(address, {})](std::uint8_t value) {
                     before_access(cpu_.end_of_write());
                     write(value);
                     put_out(cpu_.end_of_write());
                   });
    }
    cpu.on_read(port->r_pin, [this, port, before_access, read = cpu.on_read(port->r_pin, {})] {
      before_access(cpu_.cycle());
      return read_port(*port, read());
    });
  }
}

void Gpio::take_over(McuPin pin, Override how) {
  for (Wire& wire : wires_) {
    if (wire.own == pin) wire.taken = how;
  }
}

Levels Gpio::levels_of(const Wire& wire) const {
  const bool port_bit = (cpu_[wire.port->r_port] >> wire.own.bit & 1) != 0;
  const bool is_output = (cpu_[wire.port->r_ddr] >> wire.own.bit & 1) != 0;
  if (wire.taken == Override::Sinking) return Levels::all(wire.pin, Level::Low);
  if (!is_output || wire.taken == Override::Released || wire.taken == Override::Input) {
    return {{}, {}, port_bit ? PinSet(wire.pin) : PinSet()};
  }
  const bool high = wire.taken == Override::None ? port_bit : wire.taken == Override::High;
  return Levels::all(wire.pin, high ? Level::High : Level::Low);
}

void Gpio::put_out(Cycle at) {
  Levels levels = ties_;
  for (const Wire& wire : wires_) levels = levels | levels_of(wire);
  if (levels == levels_) return;
  Driver& driver = host_.driver();
  driver.wait_until(cpu_.time_of(at));
  driver.set(levels.driven() | levels.pulled_up | levels_.driven() | levels_.pulled_up, levels);
  levels_ = levels;
  if (on_edge) on_edge(driver.now());
  // At once, so that a finding comes while the CPU is still at the instruction that caused it.
  driver.flush();
}

PinSet Gpio::sense(Cycle at, PinSet sampled) {
  host_.driver().wait_until(cpu_.time_of(at));
  host_.driver().flush();
  return (levels_ | host_.link().sense(host_.driver().now(), sampled)).ones();
}

bool Gpio::read(McuPin pin, Cycle at) {
  PinSet wired;
  for (const Wire& wire : wires_) wired |= wire.own == pin ? wire.pin : PinSet();
  return sense(at, wired).any_of(wired);
}

std::uint8_t Gpio::read_port(const avr_ioport_t& port, std::uint8_t unwired) {
  PinSet inputs;
  for (const Wire& wire : wires_) {
    if (wire.port == &port && !levels_.driven().has(wire.pin)) inputs |= wire.pin;
  }
  const PinSet ones = inputs.empty() ? levels_.ones() : sense(cpu_.cycle(), inputs);
  unsigned value = unwired;
  for (const Wire& wire : wires_) {
    if (wire.port == &port)
      value = (value & ~(1U << wire.own.bit)) | (ones.has(wire.pin) ? 1U << wire.own.bit : 0);
  }
  return static_cast<std::uint8_t>(value);
}

Cycle Gpio::follow_outputs(Cycle at) {
  if (outputs_.empty()) return no_cycle;
  const PinSet ones = sense(at, {});
  for (const Wire& wire : wires_) {
    if (!outputs_.has(wire.pin)) continue;
    // Without this, each write to the port would let the pull-up win again.
    auto& external = wire.port->external;
    const unsigned mask = 1U << wire.own.bit;
    external.pull_mask |= mask;
    external.pull_value = (external.pull_value & ~mask) | (ones.has(wire.pin) ? mask : 0);
    avr_raise_irq(wire.port->io.irq + wire.own.bit, ones.has(wire.pin) ? 1 : 0);
  }
  const Time now = host_.driver().now();
  return std::max(at + 1, cpu_.cycle_at(std::min(host_.look().next_output_change(now),
                                                 now + longest_prediction)));
}

}  // namespace lcdsim::firmware::avr
