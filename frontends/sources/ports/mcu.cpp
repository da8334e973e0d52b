#include "mcu.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <sstream>
#include <utility>

namespace lcdsim::ports {
namespace {

/// Never destroyed at exit, where the C API prints its reports.
Mcu* the_mcu = nullptr;

std::string upper_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return text;
}

/// "DB4", "D4", "SDA" and "SCL", but not "DC".
bool is_two_way(const std::string& name) {
  return name == "SDA" || name == "SCL" ||
         (name[0] == 'D' && std::isdigit(static_cast<unsigned char>(name.back())) != 0);
}

}  // namespace

Mcu& mcu() {
  if (the_mcu == nullptr) stop("no display is open; see LCDSIM_BOARD() in <lcdsim/board.h>");
  return *the_mcu;
}

void stop(const std::string& why) {
  std::fflush(nullptr);
  std::fprintf(stderr, "lcdsim: error: %s\n", why.c_str());
  std::_Exit(2);
}

void Mcu::wire(Display& display, const std::string& name, const std::string& pin) {
  if (name == "CPU") {
    cpu_clock_ = pin;
  } else if (name == "SPI" || name == "I2C") {
    const board::Line number = numbered_pins(name.c_str(), 10).find(pin);
    if (!number) stop("the pin map's " + name + " takes a port's number, not '" + pin + "'");
    display.instance = number.number();
  } else if (const auto is_high = board::tie_of(pin, board::BareDigit::Line, false)) {
    if (lcdsim_wire(display.handle, name.c_str(), *is_high ? "1" : "0", false) != LCDSIM_OK)
      stop(lcdsim_error());
    lcdsim_pin_write(display.handle, name.c_str(), *is_high ? LCDSIM_HIGH : LCDSIM_LOW);
  } else if (const board::Line line = platform.naming().find(pin)) {
    // In a report, a bare 0 or 1 would read as a tie.
    const std::string source =
        std::isdigit(static_cast<unsigned char>(pin[0])) != 0 ? "GPIO" + pin : pin;
    if (lcdsim_wire(display.handle, name.c_str(), source.c_str(), platform.pins_start_as_inputs) !=
        LCDSIM_OK)
      stop(lcdsim_error());
    display.wires.emplace_back(name, line.number());
  } else {
    stop("the pin map's " + name + " is '" + pin + "', not a pin such as " + platform.example_pin);
  }
}

lcdsim_display* Mcu::add_display(const char* name, const char* settings, const char* pins) {
  const std::string all =
      std::string(platform.settings) + " " + (settings != nullptr ? settings : "");
  lcdsim_display* const handle = displays_.empty() ? lcdsim_open(name, all.c_str())
                                                   : lcdsim_open_beside(board(), name, all.c_str());
  if (handle == nullptr) stop(lcdsim_error());
  Display& display = displays_.emplace_back(Display{handle, lcdsim_protocol(handle), {}, {}});
  std::istringstream pairs(upper_case(pins != nullptr ? pins : ""));
  for (std::string pair; pairs >> pair;) {
    const auto equals = std::min(pair.find('='), pair.size() - 1);
    wire(display, pair.substr(0, equals), pair.substr(equals + 1));
  }
  return handle;
}

Mcu::~Mcu() {
  for (auto display = displays_.rbegin(); display != displays_.rend(); ++display)
    lcdsim_close(display->handle);
}

lcdsim_display* Mcu::display_on(const std::string& protocol, int instance) const {
  for (const Display& display : displays_) {
    if (display.protocol == protocol && display.instance.value_or(instance) == instance)
      return display.handle;
  }
  return nullptr;
}

std::optional<std::size_t> Mcu::pin_of(lcdsim_display* display, const std::string& name) const {
  for (const Display& each : displays_) {
    for (const auto& [pin, number] : each.wires) {
      if (each.handle == display && pin == name) return number;
    }
  }
  return std::nullopt;
}

void Mcu::change(const Pins& pins, const std::function<void(Gpio&, std::size_t)>& change,
                 void* caller) {
  Pins dimmed;
  for (std::size_t pin = 0; pin < max_pins; ++pin) {
    if (!pins[pin]) continue;
    const double duty = gpio_[pin].duty;
    change(gpio_[pin], pin);
    dimmed[pin] = gpio_[pin].duty != duty;
  }
  bool has_taken_time = false;
  for (const Display& display : displays_) {
    std::string names;
    std::uint32_t ones = 0, inputs = 0, bit = 1;
    for (const auto& [name, pin] : display.wires) {
      const Gpio& state = gpio_[pin];
      if (!pins[pin] || state.is_on_a_bus || name == "TE") continue;
      if (dimmed[pin]) lcdsim_pin_pwm(display.handle, name.c_str(), state.duty);
      const bool floats = !state.is_output || (state.is_open_drain && state.level);
      // A pull is as good as a driver, but on the lines that the display answers on.
      const bool is_held =
          floats && state.is_pulled_up != state.is_pulled_down && !is_two_way(name);
      names += name + " ";
      ones |= (is_held ? state.is_pulled_up : state.level) ? bit : 0;
      inputs |= floats && !is_held ? bit : 0;
      bit <<= 1;
    }
    if (names.empty()) continue;
    lcdsim_called_from(display.handle, caller);
    lcdsim_pins_write(display.handle, names.c_str(), ones, inputs);
    has_taken_time = true;
  }
  if (!has_taken_time) delay({});
}

void Mcu::change(std::size_t pin, const std::function<void(Gpio&)>& change, void* caller) {
  this->change(
      Pins(1) << pin, [&](Gpio& state, std::size_t /*pin*/) { change(state); }, caller);
}

bool Mcu::is_wired(std::size_t pin) const {
  return std::any_of(displays_.begin(), displays_.end(), [&](const Display& display) {
    return std::any_of(display.wires.begin(), display.wires.end(),
                       [&](const auto& wire) { return wire.second == pin; });
  });
}

bool Mcu::read(std::size_t pin) {
  for (const Display& display : displays_) {
    for (const auto& [name, number] : display.wires) {
      if (number == pin) return lcdsim_pin_read(display.handle, name.c_str()) == 1;
    }
  }
  delay({});
  return pin < max_pins && (gpio_[pin].is_output ? gpio_[pin].level : gpio_[pin].is_pulled_up);
}

void Mcu::on_rise(std::size_t pin, const std::function<void()>& handler) {
  const auto call = [](void* state) {
    if (const auto on_rise = static_cast<Gpio*>(state)->on_rise) mcu().interrupt(on_rise);
  };
  for (const Display& display : displays_) {
    if (pin_of(display.handle, "TE") != pin) continue;
    gpio_[pin].on_rise = handler;
    lcdsim_on_te(display.handle, handler ? +call : nullptr, &gpio_[pin]);
  }
}

int Mcu::after(Nanoseconds delay, std::function<void()> callback) {
  const auto call = [](void* timer) {
    const Timer due = *static_cast<Timer*>(timer);
    due.mcu->cancel(due.number);
    due.mcu->interrupt(due.callback);
  };
  Timer& timer = timers_.emplace_back(Timer{this, 0, std::move(callback)});
  return timer.number =
             lcdsim_timer_start(board(), std::max(delay, Nanoseconds()).count(), 0, call, &timer);
}

void Mcu::cancel(int timer) {
  lcdsim_timer_stop(board(), timer);
  timers_.remove_if([&](const Timer& each) { return each.number == timer; });
}

void Mcu::interrupt(const std::function<void()>& handler) {
  const bool was_in_one = std::exchange(is_in_interrupt_, true);
  handler();
  is_in_interrupt_ = was_in_one;
}

}  // namespace lcdsim::ports

using namespace lcdsim::ports;

lcdsim_display* lcdsim_board_open(const char* name, const char* settings, const char* pins) {
  if (the_mcu == nullptr) the_mcu = new Mcu;
  return the_mcu->add_display(name, settings, pins);
}

void lcdsim_board_close() {
  delete the_mcu;
  the_mcu = nullptr;
}
