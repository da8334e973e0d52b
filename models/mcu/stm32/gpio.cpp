#include "gpio.hpp"

#include <lcdsim/buses/checks/mcu_rules.hpp>

namespace lcdsim::mcu::stm32 {
namespace {

void put(Gpio::Port& port, Line pin, Level level) {
  port.signal_low = merged(port.signal_low, pin.mask(), level == Level::Low ? pin.mask() : 0);
  port.signal_high = merged(port.signal_high, pin.mask(), level == Level::High ? pin.mask() : 0);
}

}  // namespace

Signal::Signal(Soc& soc, const Block& block, std::string_view line)
    : soc_(soc), name_(fmt::format("{}_{}", block.name, line)) {
  for (const auto& [signal, selector, pins, products] : soc.chip.series->functions) {
    if (signal != name_ || (products & soc.chip.product) == 0) continue;
    const std::vector<Line> list = lines_in(pins);
    const auto last = static_cast<Word>(list.size() - 1);
    for (Word index = 0; index <= last; ++index) {
      if (list[index]) choices_.push_back({list[index], selector, index, last});
    }
  }
  soc.gpio->signals.push_back(this);
}

Signal::Signal(Soc& soc, std::string name, Line pin) : soc_(soc), name_(std::move(name)) {
  constexpr Word fsmc_function = 12;
  choices_.push_back({pin, fsmc_function});
  soc.gpio->signals.push_back(this);
}

void Signal::stage(Level level) {
  if (std::exchange(level_, level) == level) return;
  for (const Line pin : pins_) put(soc_.gpio->ports[pin.port()], pin, level);
}

void Signal::set(Level level, Cycle at) {
  if (level == level_) return;
  soc_.catch_up(at, true);
  stage(level);
  for (const Line pin : pins_) soc_.gpio->drive(pin.port(), at);
}

void Signal::assume(bool is_high) {
  stage(is_high ? Level::High : Level::Low);
  for (const Line pin : pins_) soc_.board.assume(pin.port(), soc_.gpio->drive_of(pin.port()));
}

bool Signal::is_high(Cycle at) const {
  return input_ && (soc_.gpio->read(input_.port(), input_.mask(), at) & input_.mask()) != 0;
}

bool Signal::is_left_high() const {
  Board& board = soc_.board;
  return input_ && !hears_display() &&
         (board.read(board.now(), input_.port(), 0).ones() & input_.mask()) != 0;
}

Line Signal::wired_choice() const {
  for (const PinChoice& choice : choices_) {
    if (soc_.board.is_wired(choice.pin)) return choice.pin;
  }
  return {};
}

void Signal::check_switched(Cycle at) const {
  if (pins_.empty() && could_be_wired())
    soc_.report(mcu_rules::pin_function, at, "{} is in use, but {} is not switched to it", name_,
                to_string(wired_choice()));
}

void Signal::check_speed(Frequency rate, Cycle at) const {
  const Line own = pin();
  if (!soc_.board.is_wired(own)) return;
  const Frequency highest = soc_.gpio->ports[own.port()].mux->fastest(own);
  if (rate.hertz > highest.hertz)
    soc_.differs(at, "{} runs at {}, but {} is set to a speed of {}", name_, to_string(rate),
                 to_string(own), to_string(highest));
}

void Gpio::reroute(Cycle at) {
  for (Port& port : ports) port.signal_low = port.signal_high = 0;
  for (Signal* signal : signals) {
    signal->pins_.clear();
    signal->input_ = {};
    for (const PinChoice& choice : signal->choices_) {
      const Line pin = choice.pin;
      Port& port = ports[pin.port()];
      if (port.mux == nullptr || !port.mux->selects(choice)) continue;
      if ((port.alternate_inputs & pin.mask()) != 0) signal->input_ = pin;
      if ((port.alternates & ~port.debug & pin.mask()) == 0) continue;
      signal->pins_.push_back(pin);
      if (signal->level_ != Level::Floating) put(port, pin, signal->level_);
    }
  }
  for (int port = 0; port < board::analog_port; ++port) drive(port, at);
  soc_.reevaluate(at);
}

bool Gpio::may_have_usart_outside() const {
  for (int port = 0; port < board::analog_port; ++port) {
    Word rest = ports[port].alternates & ~ports[port].debug & soc_.board.wired(port);
    for (; rest != 0; rest &= rest - 1) {
      const Line pin{static_cast<char>('A' + port), __builtin_ctz(rest)};
      // An F1 routes a timer's channel to each of its pins, whether it is in use or not.
      const auto is_on_it = [&](const Signal* signal) {
        return !starts_with(signal->name_, "TIM") &&
               std::count(signal->pins_.begin(), signal->pins_.end(), pin) > 0;
      };
      if (soc_.board.goes_outside(pin) && std::none_of(signals.begin(), signals.end(), is_on_it))
        return true;
    }
  }
  return false;
}

PortDrive Gpio::drive_of(int port) const {
  const Port& own = ports[port];
  const Word free = soc_.chip.pins_of(port) & ~own.debug;
  return {((own.outputs & ~own.data) | own.signal_low) & free,
          ((own.outputs & own.data) | own.signal_high) & ~own.open_drain & free,
          (own.pulled_up | (own.pulled_by_data & own.data)) & free,
          (own.pulled_down | (own.pulled_by_data & ~own.data)) & free};
}

void Gpio::drive(int port, Cycle at) {
  soc_.board.drive(soc_.time_of(at), port, drive_of(port));
  if (on_change) on_change(at);
}

Word Gpio::read(int port, Word sampled, Cycle at) {
  soc_.catch_up(at, true);
  return soc_.board.read(soc_.time_of(at), port, sampled).ones() & ~ports[port].analog;
}

}  // namespace lcdsim::mcu::stm32
