#include "display_load.hpp"

namespace lcdsim::harness {
namespace {

/// A command can move TE's next edge, so the prediction is renewed this often.
constexpr Time longest_prediction = 200_us;

}  // namespace

DisplayLoad::DisplayLoad(Host& host, const PinMap& map) : host_(host) {
  const Port port = host.setup().port();
  for (const auto& [pin, own] : map.wires) {
    wires_[own.port()].push_back({pin, own.mask()});
    wired_ |= pin;
    masks_[own.port()] |= own.mask();
    has_free_outputs_ = has_free_outputs_ || (port.outputs - Pin::SDO).has(pin);
    if (pin == Pin::SCL) clock_ = own;
    if (pin == Pin::SDA) data_ = own;
    if (pin == Pin::SDO && !port.pulled_up.has(pin)) answer_ = own;
  }
  if (port.bus.protocol != Protocol::Spi) clock_ = {};
  host.driver().set(port.pins, map.ties());
  // An interrupt may watch such an output, which no instruction then samples.
  if (has_free_outputs_) host.link().sense(host.driver().now(), wired_ & (port.outputs - Pin::SDO));
}

void DisplayLoad::drive(Time at, int port, const PortDrive& drive, LineSet lines) {
  PinSet pins;
  Levels levels;
  for (const auto& [pin, mask] : wires_[port]) {
    if ((lines & mask) == 0) continue;
    pins |= pin;
    if ((drive.low & mask) != 0) levels.low |= pin;
    if ((drive.high & mask) != 0) levels.high |= pin;
    if ((drive.pulled_up & ~drive.driven() & mask) != 0) levels.pulled_up |= pin;
  }
  Driver& driver = host_.driver();
  if (driver.levels().only(pins) == levels) return;
  driver.wait_until(at);
  driver.set(pins, levels);
  on_edge(driver.now());
  // At once, so that a finding comes while the CPU is still at the instruction that caused it.
  if (flushes_each_change) driver.flush();
  is_silent_.reset();
}

bool DisplayLoad::takes_byte(Line clock, Line data, Line answer) {
  if (!takes_bursts(clock, data)) return false;
  if (!answer || (wired(answer.port()) & answer.mask()) == 0) return true;
  if (!(answer == answer_)) return false;
  if (!is_silent_) is_silent_ = host_.look().keeps_off(Pin::SDO);
  return *is_silent_;
}

/// The edges wait in the driver, so that the display's fast path gets many of them at once.
void DisplayLoad::send(const SpiByte& byte) {
  constexpr PinSet pins = Pin::SCL | Pin::SDA;
  Driver& driver = host_.driver();
  on_edge(byte.steps[0].at);
  const Levels others = driver.levels().with(pins, {});
  const auto with = [&](PinSet ones) { return others | Levels::driving(pins, ones); };
  const Levels levels[2][2] = {{with({}), with(Pin::SDA)}, {with(Pin::SCL), with(pins)}};
  std::transform(byte.steps.begin(), byte.steps.end(), byte_edges_.begin(), [&](auto& step) {
    return Edge{step.at, levels[step.sck][step.mosi]};
  });
  driver.play(byte_edges_);
}

void DisplayLoad::send(const SpiBurst& burst) {
  const auto bits = static_cast<std::int64_t>(8 * burst.bytes.size());
  const Time period = burst.length / bits, half = period / 2;
  Driver& driver = host_.driver();
  driver.wait_until(burst.start);
  on_edge(driver.now());
  // In mode 2 the first bit comes half a period before the clock falls. The last edge has to be
  // exactly at the end, whatever the period has lost in rounding, since the next bit comes with it.
  const bool is_late = burst.mode == SpiMode::Mode2;
  if (is_late) driver.set(Pin::SDA, (burst.bytes[0] & 0x80) != 0 ? Level::High : Level::Low);
  send_in_mode(driver,
               {driver.now() + (is_late ? burst.length - (bits - 1) * period - half : 0_ps),
                {period, half, half},
                Pin::SCL,
                {Pin::SDA, 1},
                8,
                burst.bytes},
               burst.mode);
  driver.wait_until(burst.start + burst.length);
  if (burst.mode == SpiMode::Mode0) driver.set(Pin::SCL, Level::Low);
  driver.flush();
}

std::optional<PinSet> DisplayLoad::wired_as(const std::map<Pin, Line>& lines) const {
  PinSet pins;
  for (const auto& [wanted, own] : lines) {
    for (const auto& [pin, mask] : wires_[own.port()]) {
      if (mask != own.mask()) continue;
      if (pin != wanted) return std::nullopt;
      pins |= pin;
    }
  }
  return pins;
}

void DisplayLoad::send(const Burst& burst) {
  host_.driver().send(burst);
  flush();
}

PortDrive DisplayLoad::sense(Time at, int port, LineSet sampled) {
  PinSet lines;
  for (const auto& [pin, mask] : wires_[port]) lines |= (sampled & mask) != 0 ? pin : PinSet();
  advance(at);
  host_.driver().flush();
  const Levels levels = host_.link().sense(now(), lines);
  PortDrive drive;
  for (const auto& [pin, mask] : wires_[port]) {
    if (levels.low.has(pin)) drive.low |= mask;
    if (levels.high.has(pin)) drive.high |= mask;
    if (levels.pulled_up.has(pin)) drive.pulled_up |= mask;
  }
  return drive;
}

void DisplayLoad::let_go() {
  is_silent_.reset();
  // As first levels, since no firmware can keep its pins from floating now.
  host_.look();
  const Edge released{now(), host_.driver().levels().with(wired_, {})};
  host_.link().send(Recording{});
  host_.link().send(Span<Edge>(&released, 1));
  host_.driver().resume(released.at, released.levels);
}

void DisplayLoad::cycle_power(Time off_for) {
  Driver& driver = host_.driver();
  is_silent_.reset();
  // In one edge, so that the display takes none of it for traffic.
  driver.set(wired_, Level::Floating);
  driver.set(Pin::VDD, Level::Low);
  driver.wait(std::max(off_for, 1_ps));
  driver.set(Pin::VDD, Level::High);
}

Time DisplayLoad::next_change() {
  const Time next = host_.look().next_output_change(now());
  return has_free_outputs_ ? std::min(next, now() + longest_prediction) : next;
}

}  // namespace lcdsim::harness
