// The calls that move and read single pins.

#include <lcdsim/models/board/harness/pin_names.hpp>
#include <lcdsim/models/core/mcu_rules.hpp>

#include "display.hpp"

using namespace lcdsim;
using namespace lcdsim::capi;

namespace {

/// Far longer than any display is busy.
constexpr Time longest_poll = 10_s;
constexpr std::uint64_t reads_of_a_poll = 10'000;

const std::vector<Pin>& pins_named(lcdsim_display& display, const char* names, char separator) {
  const auto known = display.pins_by_names.find(not_null(names, "pin"));
  if (known != display.pins_by_names.end() && (separator == ' ' || known->second.size() == 1))
    return known->second;
  std::vector<Pin> pins;
  for (const std::string& name : split(names, separator)) {
    if (!name.empty()) pins.push_back(harness::find_pin(name, display.device->port()));
  }
  if (pins.empty() || pins.size() > 32) throw InputError("{} is not 1 to 32 pins", quote(names));
  return display.pins_by_names[names] = pins;
}

Pin pin_named(lcdsim_display& display, const char* name) {
  return pins_named(display, name, '\0')[0];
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

void check_for_race(lcdsim_display& display, const Background& background, PinSet changed,
                    const Levels& levels) {
  lcdsim_display& owner = display.timeline->background_owner();
  if (!background.pins().has(Pin::SCL) ||
      display.device->port().bus.protocol != owner.device->port().bus.protocol)
    return;
  const PinSet deselects = &display == &owner ? chip_selects - levels.low : PinSet();
  const PinSet early = changed & (deselects | Pin::DC | Pin::RS);
  if (early.empty()) return;
  owner.session.mcu_checker().report(
      mcu_rules::dma_race, display.timeline->now(), "{} {} while {} of {} had yet to be sent",
      to_string(early, "and"), early.any_of(chip_selects) ? "rose" : "changed",
      background.words_left(), counted(background.transfer().count, "word"));
}

void write_pins(lcdsim_display& display, PinSet pins, const Levels& levels) {
  Driver& driver = display.driver();
  if (const Background* background = display.timeline->background())
    check_for_race(display, *background, pins & (driver.levels().low ^ levels.low), levels);
  if (levels.driven().any_of(pins & (db0_17.pins() | Pin::SDA))) display.polling.reads = 0;
  driver.set(pins, levels);
}

/// Ends a driver that only ever polls, unless the user has set a limit for that.
void watch_polling(lcdsim_display& display, PinSet pins, PinSet ones) {
  auto& [since, reads, outputs] = display.polling;
  Timeline& timeline = *display.timeline;
  const PinSet seen = ones & display.device->port().outputs;
  if (std::exchange(outputs, seen) != seen || reads == 0)
    display.polling = {timeline.now(), 0, seen};
  if (++reads < reads_of_a_poll || timeline.now() - since < longest_poll ||
      timeline.limit().is_failure)
    return;
  reads = 0;
  timeline.give_up(fmt::format("it has polled {} for {}, and written nothing", to_string(pins),
                               to_string(longest_poll)));
}

PinSet read_inputs(lcdsim_display& display, PinSet pins) {
  Driver& driver = display.driver();
  driver.flush();
  const Levels sensed = display.host().link().sense(driver.now(), pins - driver.levels().driven());
  const PinSet ones = (driver.levels() | sensed).ones();
  watch_polling(display, pins, ones);
  return ones;
}

}  // namespace

lcdsim_status lcdsim_pin_write(lcdsim_display* display, const char* pin, lcdsim_level level) {
  return act(LCDSIM_CALL, [&](auto& self) {
    if (static_cast<unsigned>(level) > LCDSIM_INPUT)
      throw InputError("{} is not a level", static_cast<int>(level));
    const Pin which = pin_named(self, pin);
    write_pins(self, which,
               Levels::all(which, lookup<Level>(level, {{LCDSIM_LOW, Level::Low},
                                                        {LCDSIM_HIGH, Level::High},
                                                        {LCDSIM_INPUT, Level::Floating}})));
  });
}

lcdsim_status lcdsim_pins_write(lcdsim_display* display, const char* pins, uint32_t ones,
                                uint32_t inputs) {
  return act(LCDSIM_CALL, [&](auto& self) {
    PinSet all, driven, high;
    std::uint32_t bit = 1;
    for (const Pin pin : pins_named(self, pins, ' ')) {
      all |= pin;
      if ((inputs & bit) == 0) driven |= pin;
      if ((ones & bit) != 0) high |= pin;
      bit <<= 1;
    }
    write_pins(self, all, Levels::driving(driven, high));
  });
}

lcdsim_status lcdsim_wire(lcdsim_display* display, const char* pin, const char* source,
                          bool is_input) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    Driver& driver = self.driver();
    const Pin which = pin_named(self, pin);
    self.session.outcome.wiring[which] = not_null(source, "source");
    if (is_input) driver.set(which, Level::Floating);
    return LCDSIM_OK;
  });
}

lcdsim_status lcdsim_pin_pwm(lcdsim_display* display, const char* pin, double duty) {
  return guarded(display, __func__, LCDSIM_ERROR, [&](auto& self) {
    if (!(duty >= 0 && duty <= 1)) throw InputError("the duty cycle {} is outside 0 to 1", duty);
    if (pin_named(self, pin) != Pin::BL) {
      if (duty < 1) self.session.note_once("pwm", "PWM on another pin than BL is not modelled");
      return LCDSIM_OK;
    }
    // An edge without a change gives it its place in the history.
    Driver& driver = self.driver();
    driver.flush();
    const Edge now{driver.now(), driver.levels()};
    self.host().link().send(Span<Edge>(&now, 1));
    self.host().link().dim({duty});
    return LCDSIM_OK;
  });
}

int lcdsim_pin_read(lcdsim_display* display, const char* pin) {
  bool high = false;
  const lcdsim_status status = act(LCDSIM_CALL, [&](auto& self) {
    const Pin which = pin_named(self, pin);
    high = read_inputs(self, which).has(which);
  });
  return status != LCDSIM_OK ? status : static_cast<int>(high);
}

lcdsim_status lcdsim_port_write(lcdsim_display* display, int first, int count, uint32_t value) {
  return act(LCDSIM_CALL, [&](auto& self) {
    const Lines lines = data_lines(self, first, count);
    write_pins(self, lines.pins(), Levels::driving(lines.pins(), lines.spread(value)));
  });
}

lcdsim_status lcdsim_port_release(lcdsim_display* display, int first, int count) {
  return act(LCDSIM_CALL,
             [&](auto& self) { write_pins(self, data_lines(self, first, count).pins(), {}); });
}

lcdsim_status lcdsim_port_read(lcdsim_display* display, int first, int count, uint32_t* value) {
  return act(LCDSIM_CALL, [&](auto& self) {
    const Lines lines = data_lines(self, first, count);
    write_pins(self, lines.pins(), {});
    *not_null(value, "value") = lines.gather(read_inputs(self, lines.pins()));
  });
}

lcdsim_status lcdsim_power_cycle(lcdsim_display* display, uint64_t nanoseconds) {
  return act(LCDSIM_CALL, [&](auto& self) {
    const Time off_for = std::max(times(nanoseconds, 1_ns), 1_ps);
    self.driver().set(Pin::VDD, Level::Low);
    self.timeline->advance(self.timeline->now() + off_for);
    self.driver().set(Pin::VDD, Level::High);
  });
}
