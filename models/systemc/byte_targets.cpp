#include "byte_targets.hpp"

#include <lcdsim/buses/checks/bus_rules.hpp>

namespace lcdsim {
namespace {

void check_clock(const char* owner, Frequency clock) {
  if (clock.hertz >= 1 && clock.hertz <= 1e10) return;
  throw InputError("{}: a clock of {:g} Hz is outside 1 Hz to 10 GHz", owner, clock.hertz);
}

Port control_pins(Port port) {
  port.pins = port.pins & (Pin::CS | Pin::DC | Pin::RS);
  return port;
}

}  // namespace

ByteLink::ByteLink(const char* owner, DisplayModule& display, Protocol protocol)
    : display_(display) {
  if (display.setup().bus.protocol != protocol)
    throw InputError("{}: is no target for the {} bus of {}", owner, display.setup().bus.name,
                     display.name());
  if (std::exchange(display.has_byte_target_, true))
    throw InputError("{}: {} has a target already", owner, display.name());
  host_ = Host::make(display.socket_link_);
}

Time ByteLink::time_of(Annotation time) const {
  return display_.display_time() + (time.delay != nullptr ? to_time(*time.delay) : 0_ps);
}

void ByteLink::begin(Annotation time) {
  Driver& driver = host_->driver();
  display_.begin_call();
  display_.resume(driver);
  driver.wait_until(std::max(time_of(time), device().now()));
}

void ByteLink::end(Annotation time) {
  Driver& driver = host_->driver();
  driver.flush();
  display_.socket_link_.look(driver.now());
  if (time.delay != nullptr) {
    *time.delay = std::max(*time.delay, to_sc_time(driver.now() - display_.display_time()));
  } else {
    display_.skip_to(driver.now());
  }
  display_.end_call();
}

SpiTarget::SpiTarget(const sc_core::sc_module_name& name, DisplayModule& display, Frequency clock,
                     SpiMode mode)
    : PinModule(name, control_pins(display.setup().port()), WithMembers()),
      link_(this->name(), display, Protocol::Spi) {
  using I = Interval;
  const Timing legal(link_.device().bus_limits());
  for (const I each :
       {I::SelectSetup, I::ReadSelectSetup, I::SelectHold, I::ReadSelectHold, I::SelectAfterFall,
        I::ReadSelectAfterFall, I::SelectIdle, I::AddressSetup, I::AddressHold, I::Turnaround})
    guard_ = std::max(guard_, legal[each]);
  configure(clock, mode);
  port_.rest(driver_);
}

void SpiTarget::configure(Frequency clock, SpiMode mode) {
  check_clock(name(), clock);
  port_ = {clock.period(), mode};
  const Levels idle = Levels::all(Pin::SCL, clock_idles_high(mode) ? Level::High : Level::Low);
  if (!sc_core::sc_start_of_simulation_invoked() || driver_.levels().only(Pin::SCL) == idle) return;
  if (last_rise_ != never) return move(Pin::SCL, idle, {});
  // Before the first word it is no edge, as a platform may learn the mode only with that word.
  link_.begin({});
  driver_.flush();
  link_.host().link().send(Recording{});
  driver_.wait(1_ps);
  port_.rest(driver_);
  ended_ = driver_.now();
  last_was_word_ = false;
  link_.end({});
}

void SpiTarget::end_of_elaboration() {
  inputs_ = connect_ports();
  port_.rest(driver_);
  has_select_ = cs.size() > 0;
  if (inputs_.empty()) return;
  for (const PinPort* input : inputs_) driver_.set(input->pins(), input->read());
  SC_METHOD(follow_ports);
  for (const PinPort* input : inputs_) sensitive << input->get_interface()->default_event();
}

void SpiTarget::follow_ports() {
  for (const PinPort* input : inputs_) {
    sc_core::sc_time delay;
    move(input->pins(), input->read(), is_timed_ ? Annotation(delay) : Annotation());
  }
}

/// Where the platform has given no time between a pin and a word, they get enough.
void SpiTarget::begin(Annotation time, bool is_word) {
  const bool is_stated = time.delay != nullptr && link_.time_of(time) > ended_;
  link_.begin(time);
  const bool is_between_words = std::exchange(last_was_word_, is_word) && is_word;
  if (is_stated || is_between_words || driver_.now() >= ended_ + guard_) return;
  driver_.wait_until(ended_ + guard_);
  if (std::exchange(has_guarded_, true)) return;
  report_to_kernel(
      Severity::Note,
      fmt::format("{}: the platform does not say when CS and D/C move, to within {}; so "
                  "their setup and hold times are taken as met",
                  name(), to_string(guard_)));
}

/// The words are on the bus already, so no edge can show that a pin has cut into them.
void SpiTarget::check_between_words(PinSet pins, Time at) {
  if (at <= words_began_ || at >= last_rise_ || !pins.any_of(Pin::CS | Pin::DC | Pin::RS)) return;
  const Rule& rule = pins.has(Pin::CS) ? bus_rules::partial_word : bus_rules::framing;
  link_.device().report(
      rule.worded(rule.title, "wait until the SPI controller has sent the last bit"), at,
      fmt::format(
          "{} moved {} before the last bit was clocked; the picture here has all the bytes, "
          "but a real display's would not",
          to_string(pins), to_string(last_rise_ - at)));
}

void SpiTarget::move(PinSet pins, const Levels& levels, Annotation time) {
  if (driver_.levels().only(pins) == levels.only(pins)) return;
  check_between_words(pins, link_.time_of(time));
  begin(time, false);
  driver_.set(pins, levels);
  ended_ = driver_.now();
  link_.end(time);
}

void SpiTarget::set_pin(Pin pin, bool high, Annotation time) {
  const Port bus = link_.host().setup().port();
  const PinSet settable = bus.pins & (Pin::CS | Pin::DC | Pin::RS | Pin::RESET | supplies);
  if (!settable.has(pin)) {
    throw InputError("{}: cannot set {}; on the {} bus it sets {}", name(), to_string(pin),
                     bus.bus.name, to_string(settable, "and"));
  }
  PinSet bound = link_.bound_on_display();
  for (const PinPort* input : inputs_) bound |= input->pins();
  if (bound.has(pin))
    throw InputError("{}: cannot set {}, which is bound to a signal", name(), to_string(pin));
  has_select_ = has_select_ || pin == Pin::CS;
  move(pin, Levels::all(pin, high ? Level::High : Level::Low), time);
}

std::uint32_t SpiTarget::clock_bits(std::uint32_t word, int bits) {
  const auto display = [this]() -> const Device& {
    driver_.flush_past();
    return link_.host().link().look(driver_.now());
  };
  if (changes_on_rise(port_.mode) || display().stays_passive()) {
    port_.write(driver_, {&word, 1}, bits);
    return 0;
  }
  std::uint32_t answer = 0;
  while (bits-- > 0) {
    const auto out =
        display().has_turned_around(Pin::SDA) ? std::nullopt : std::optional(word >> bits);
    answer = answer << 1 | port_.exchange(driver_, out, 1);
  }
  // In mode 0 the clock has fallen, and so the reply's first bit is on its way.
  if (display().has_turned_around(Pin::SDA)) driver_.set(Pin::SDA, Level::Floating);
  return answer;
}

std::uint32_t SpiTarget::exchange_bits(std::uint32_t word, int bits, Annotation time) {
  if (bits < 1 || bits > 32) throw InputError("{}: a word has 1 to 32 bits, not {}", name(), bits);
  is_timed_ = time.delay != nullptr;
  // The caller may be ahead of this module's process.
  follow_ports();
  if (!std::exchange(has_select_, true)) driver_.set(Pin::CS, Level::Low);
  if (!last_was_word_ || link_.time_of(time) > ended_) words_began_ = link_.time_of(time);
  begin(time, true);
  const std::uint32_t answer = clock_bits(word, bits);
  ended_ = driver_.now();
  last_rise_ = ended_ - port_.period / 2;
  link_.end(time);
  return answer;
}

I2cTarget::I2cTarget(const sc_core::sc_module_name& name, DisplayModule& display, Frequency clock)
    : sc_module(name), link_(this->name(), display, Protocol::I2c) {
  configure(clock);
}

void I2cTarget::configure(Frequency clock) {
  check_clock(name(), clock);
  link_.host().set_clock(clock);
}

void I2cTarget::begin(Annotation time, bool is_read) {
  link_.begin(time);
  if (std::exchange(owes_acknowledge_, false)) bus_.write_bits(is_read ? 0 : 1, 1);
}

bool I2cTarget::start(std::uint8_t address, bool to_read, Annotation time) {
  if (address > 0x7F)
    throw InputError("{}: {:02X}h is no 7-bit address; leave out the R/W bit", name(), address);
  begin(time, false);
  const bool is_acknowledged = bus_.start(address, to_read);
  link_.end(time);
  return is_acknowledged;
}

bool I2cTarget::write(std::uint8_t byte, Annotation time) {
  if (!bus_.is_in_transfer()) return false;
  begin(time, false);
  const bool is_acknowledged = bus_.write(byte);
  link_.end(time);
  return is_acknowledged;
}

std::uint8_t I2cTarget::read(std::optional<bool> acknowledge, Annotation time) {
  if (!bus_.is_in_transfer()) return 0xFF;
  begin(time, true);
  const std::uint8_t byte = acknowledge ? bus_.read(*acknowledge) : bus_.read_bits();
  owes_acknowledge_ = !acknowledge;
  link_.end(time);
  return byte;
}

void I2cTarget::stop(Annotation time) {
  if (!bus_.is_in_transfer()) return;
  begin(time, false);
  bus_.stop();
  link_.end(time);
}

}  // namespace lcdsim
