#include "port_wiring.hpp"

#include <lcdsim/buses/core/names.hpp>

namespace lcdsim {

PortWiring PortWiring::parse(std::string_view text, std::string_view usual) {
  constexpr Named<PinSet> loads[] = {
      {"RS", Pin::RS},   {"RW", Pin::RW},   {"E", Pin::E}, {"DB4", Pin::DB4}, {"DB5", Pin::DB5},
      {"DB6", Pin::DB6}, {"DB7", Pin::DB7}, {"BL", {}},    {"/BL", {}},       {"-", {}}};
  const Names names = split(text.empty() ? usual : text, ',');
  if (names.size() != 8)
    throw InputError("wiring needs 8 names, for bits 0 to 7; got {}", names.size());
  PortWiring wiring;
  for (std::size_t index = 0; index < names.size(); ++index) {
    const auto& [name, pin] = find_named(loads, names[index], "backpack pin");
    if (wiring.wired().any_of(pin)) throw InputError("wiring names {} twice", name);
    wiring.pins[index] = pin;
    if (name.back() != 'L') continue;
    if (wiring.backlight != 0) throw InputError("wiring names the backlight twice");
    wiring.backlight = static_cast<std::uint8_t>(1U << index);
    wiring.backlight_active_low = name.front() == '/';
  }
  const PinSet missing = (Pin::RS | Pin::E | db4_7.pins()) - wiring.wired();
  if (!missing.empty()) throw InputError("wiring leaves out {}", to_string(missing));
  return wiring;
}

std::uint8_t PortWiring::port_for(PinSet ones) const {
  unsigned port = 0;
  for (std::size_t index = 0; index < pins.size(); ++index) {
    if (ones.any_of(pins[index])) port |= 1U << index;
  }
  return static_cast<std::uint8_t>(port);
}

PinSet PortWiring::pins_for(std::uint8_t port) const {
  PinSet ones;
  for (std::size_t index = 0; index < pins.size(); ++index) {
    if ((port >> index & 1) != 0) ones |= pins[index];
  }
  return ones;
}

}  // namespace lcdsim
